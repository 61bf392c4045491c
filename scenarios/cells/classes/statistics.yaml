# Written by `python -m scenarios.calibration.classes`, in SI. statistics.py explains the keys.
# From the table of abuse tests in the repository thermal-runaway-analysis (second-hand), the
# Battery Failure Databank (DOE/NREL/Alliance and NASA) and Ohneseit et al., Batteries 9 (2023) 237.
onset:
  at_10_ah:
    lfp: 399.0
    nmc: 375.1
    nmc-high-nickel: 377.7
    nca: 365.8
    lco: 359.1
  per_decade:
    lfp: -3.851
    nmc: -15.85
    nmc-high-nickel: -15.85
    nca: -15.85
    lco: -15.85
  rise_when_empty:
    lfp: 0.2
    nmc: 30.28
    nmc-high-nickel: 30.28
    nca: 30.28
    lco: 30.28
  sd: 20.17
  repeatability: 7.659
  lowest: 340.5
  papers: 33
runaway:
  at_10_ah:
    lfp: 492.0
    nmc: 494.8
    nmc-high-nickel: 457.6
    nca: 453.8
    lco: 444.7
  per_decade:
    lfp: -7.984
    nmc: -13.84
    nmc-high-nickel: -13.84
    nca: -13.84
    lco: -13.84
  rise_when_empty:
    lfp: 27.6
    nmc: 37.6
    nmc-high-nickel: 37.6
    nca: 37.6
    lco: 37.6
  sd: 28.24
  repeatability: 4.71
  lowest: 408.7
  papers: 36
correlation: 0.3552
activation_energy: 118800.0
reaction_heat: 450000.0
heat_sd: 0.1628
aftermath:
  mass_lost:
    lfp: 0.2105
    nmc: 0.3803
    nmc-high-nickel: 0.58
    nca: 0.58
    lco: 0.3958
  mass_lost_sd: 0.2554
  mass_lost_by_soc:
    0: 0.005191
    20: 0.004344
    40: 0.1657
    60: 0.5406
    100: 1.0
  heat_kept:
    lfp: 234500.0
    nmc: 785900.0
    nmc-high-nickel: 785900.0
    nca: 785900.0
    lco: 785900.0
  heat_kept_sd: 0.3281
  heat_kept_when_empty: 0.3287
