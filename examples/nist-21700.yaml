# Verdict: fail
# Written by `python -m scenarios.calibration.rigs`.
# Tests by Tam et al., Applied Thermal Engineering 298 (2026) 131107; doi 10.18434/mds2-4027.
# Change `soc`, from 25 to 100 %, and `cut_off`, to a time such as 480 s. The rig's uncertainty is
# the scatter of this one pad from test to test.
name: NIST's 21700 under a 41 W pad
soc: 100 %
scenario:
  kind: heater
  power: 41 W
  rig:
    base: film
    uncertainty:
      heat_capacity: 0.16
      contact: 0.16
      losses: 0.16
  duration: 40 min
  cut_off: runaway
cell:
  datasheet:
    chemistry: nmc-high-nickel
    format: '21700'
    capacity: 5 Ah
  mass: 68.7 g
  name: NIST's 21700
  reactions:
    electrodes:
      frequency_factor:
        0 %: 2.503e+09 1/s
        25 %: 4.041e+09 1/s
        50 %: 7.653e+09 1/s
        75 %: 2.089e+10 1/s
        100 %: 7.088e+10 1/s
      activation_energy: 118.8 kJ/mol
      heat: '0 %: 132.5 J/g; 20 %: 191 J/g; 40 %: 249.5 J/g; 60 %: 308 J/g; 80 %: 366.5 J/g; 100 %: 425
        J/g'
    electrolyte:
      frequency_factor:
        0 %: 1.248e+26 1/s
        25 %: 8.174e+26 1/s
        50 %: 5.612e+27 1/s
        75 %: 4.046e+28 1/s
        100 %: 3.069e+29 1/s
      activation_energy: 274 kJ/mol
      gas: 1.5 mmol/g
  short:
    trigger_temperature:
      0 %: 243.2 °C
      25 %: 227.9 °C
      50 %: 212.5 °C
      75 %: 197.1 °C
      100 %: 181.7 °C
  valid_range:
    max_temperature: 181.7 °C
  tested_range:
    scenarios: heater
    min_soc: 50 %
    max_soc: 100 %
  evidence:
    measured: "Fitted to NIST's heater tests at 50 and 100 % charge, together with the rig: the two frequency
      factors and the short's trigger temperature. Only times were fitted and no temperature, so these
      values hold with this rig, and not in an oven or a calorimeter."
    assumed: The shifts from the class follow straight lines through the two states of charge. The 
      uncertainty of the fit. All other values are those of the cell's class.
    second_hand: The times are a third party's reading of NIST's traces, copied by a model.
  uncertainty:
    parameters:
      - path: short.trigger_temperature
        relative_sd: 0.007
      - path: reactions.electrodes.frequency_factor
        log_sd: 0.2
      - path: reactions.electrolyte.frequency_factor
        log_sd: 0.5
      - path: reactions.electrodes.frequency_factor
        log_sd: 0.6
        below_soc: 100 %
    correlations: []
    source: Assumed for the fitted values. The scatter between cells is the class's.
