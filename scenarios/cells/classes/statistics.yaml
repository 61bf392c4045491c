# Written by `python -m scenarios.calibration.classes`, in SI. statistics.py explains the keys.
# From the table of abuse tests in the repository thermal-runaway-analysis (second-hand), the
# Battery Failure Databank (DOE/NREL/Alliance and NASA) and Ohneseit et al., Batteries 9 (2023) 237.
onset:
  at_10_ah:
    lfp: 404.8
    nmc: 372.9
    nmc-high-nickel: 378.0
    nca: 365.9
    lco: 360.1
  per_decade:
    lfp: -6.723
    nmc: -14.59
    nmc-high-nickel: -14.59
    nca: -14.59
    lco: -14.59
  rise_when_empty:
    lfp: 8.96
    nmc: 43.15
    nmc-high-nickel: 43.15
    nca: 43.15
    lco: 43.15
  sd: 20.1
  repeatability: 7.659
  lowest: 340.5
  papers: 35
runaway:
  at_10_ah:
    lfp: 499.0
    nmc: 489.2
    nmc-high-nickel: 458.3
    nca: 455.3
    lco: 446.4
  per_decade:
    lfp: -11.12
    nmc: -10.46
    nmc-high-nickel: -10.46
    nca: -10.46
    lco: -10.46
  rise_when_empty:
    lfp: 10.12
    nmc: 37.6
    nmc-high-nickel: 37.6
    nca: 37.6
    lco: 37.6
  sd: 30.28
  repeatability: 4.71
  lowest: 408.7
  papers: 38
correlation: 0.4344
activation_energy: 118800.0
reaction_heat: 450000.0
heat_sd: 0.1628
aftermath:
  mass_lost:
    lfp: 0.2
    nmc: 0.3803
    nmc-high-nickel: 0.58
    nca: 0.58
    lco: 0.3958
  mass_lost_sd: 0.2444
  mass_lost_by_soc:
    0: 0.005191
    20: 0.004344
    40: 0.1657
    60: 0.5406
    100: 1.0
  heat_kept:
    lfp: 238800.0
    nmc: 785900.0
    nmc-high-nickel: 785900.0
    nca: 785900.0
    lco: 785900.0
  heat_kept_sd: 0.3281
  heat_kept_when_empty: 0.2015
