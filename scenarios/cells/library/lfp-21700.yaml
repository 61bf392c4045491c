# Written by `python -m scenarios.fitting.library`.
name: lfp-21700
description: A commercial LFP 21700. Fitted to ARC at 100 % charge. No vent.
source: Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0. Fitted by `tcrit
  fit arc` to LFP_SOC100_M1.txt (SHA-256 b34df07951a6).
evidence:
  measured: 'ARC: LFP_SOC100_M1.txt. 4 first-order stages follow the self-heating rate with an RMS error
    of 0.031 in log₁₀(rate), and its landmarks within 2.5 K.'
  assumed: "The logs give no mass: 68 g is that of an LG M50, and 1000 J/kg/K, the emissivity, a phi of
    1 and the temperatures to flag are assumed. A greater heat capacity would mean more heat. The cell
    has no vent. Rates are fitted up to 1 K/s; the rest of the heat is sized to reach the log's hottest
    row, so the real peak may be far higher. One cell was tested at each charge."
shape:
  kind: cylinder
  diameter: 21 mm
  height: 70 mm
mass: 68 g
specific_heat: 1000 J/kg/K
emissivity: 0.8
thresholds:
  max_operating_temperature: 60 °C
  separator_melt: 130 °C
reactions:
  - name: stage_1
    frequency_factor: 7.13665e26 1/s
    activation_energy: 263.4684 kJ/mol
    heat: 13.5027 J/g
    loading: 2804.674 kg/m^3
  - name: stage_2
    frequency_factor: 3.83828e04 1/s
    activation_energy: 68.2776 kJ/mol
    heat: 13.9054 J/g
    loading: 2804.674 kg/m^3
  - name: stage_3
    frequency_factor: 3.02541e14 1/s
    activation_energy: 163.8652 kJ/mol
    heat: 87.0229 J/g
    loading: 2804.674 kg/m^3
  - name: stage_4
    frequency_factor: 3.81996e12 1/s
    activation_energy: 157.9736 kJ/mol
    heat: 176.858 J/g
    loading: 2804.674 kg/m^3
valid_range:
  min_soc: 100 %
  max_soc: 100 %
  max_temperature: 281.8 °C
tested_range:
  scenarios: arc
  min_temperature: 120.6 °C
  min_soc: 100 %
  max_soc: 100 %
uncertainty:
  parameters:
    - path: reactions.stage_1.frequency_factor
      log_sd: 5.74439
    - path: reactions.stage_1.activation_energy
      relative_sd: 0.0813551
    - path: reactions.stage_1.heat
      log_sd: 0.281291
    - path: reactions.stage_2.frequency_factor
      log_sd: 2.73038
    - path: reactions.stage_2.activation_energy
      relative_sd: 0.132945
    - path: reactions.stage_2.heat
      log_sd: 0.0882965
    - path: reactions.stage_3.frequency_factor
      log_sd: 1.19002
    - path: reactions.stage_3.activation_energy
      relative_sd: 0.0276937
    - path: reactions.stage_3.heat
      log_sd: 0.0957966
    - path: reactions.stage_4.frequency_factor
      log_sd: 1.55954
    - path: reactions.stage_4.activation_energy
      relative_sd: 0.0435153
    - path: reactions.stage_4.heat
      log_sd: 0.0416683
  correlations:
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.activation_energy
      coefficient: 0.99867072
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.heat
      coefficient: -0.85383722
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.frequency_factor
      coefficient: -0.27552931
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: -0.28346643
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.heat
      coefficient: -0.01599225
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: -0.68112533
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: -0.71173581
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.heat
      coefficient: 0.60677385
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_4.frequency_factor
      coefficient: -0.27444936
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: -0.25448907
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_4.heat
      coefficient: -0.21479702
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_1.heat
      coefficient: -0.85656413
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.frequency_factor
      coefficient: -0.2771793
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.activation_energy
      coefficient: -0.2838374
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.heat
      coefficient: -0.01683474
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: -0.69376829
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: -0.71700352
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.heat
      coefficient: 0.61034458
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_4.frequency_factor
      coefficient: -0.28341181
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_4.activation_energy
      coefficient: -0.25778948
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_4.heat
      coefficient: -0.21741403
    - first: reactions.stage_1.heat
      second: reactions.stage_2.frequency_factor
      coefficient: 0.16530161
    - first: reactions.stage_1.heat
      second: reactions.stage_2.activation_energy
      coefficient: 0.17892282
    - first: reactions.stage_1.heat
      second: reactions.stage_2.heat
      coefficient: 0.16246866
    - first: reactions.stage_1.heat
      second: reactions.stage_3.frequency_factor
      coefficient: 0.85330208
    - first: reactions.stage_1.heat
      second: reactions.stage_3.activation_energy
      coefficient: 0.88023514
    - first: reactions.stage_1.heat
      second: reactions.stage_3.heat
      coefficient: -0.74026249
    - first: reactions.stage_1.heat
      second: reactions.stage_4.frequency_factor
      coefficient: 0.35824122
    - first: reactions.stage_1.heat
      second: reactions.stage_4.activation_energy
      coefficient: 0.32622001
    - first: reactions.stage_1.heat
      second: reactions.stage_4.heat
      coefficient: 0.27007958
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: 0.99893937
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.heat
      coefficient: -0.55904441
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: 0.05561139
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.05652357
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.05286189
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_4.frequency_factor
      coefficient: 0.02131068
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: 0.01835781
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_4.heat
      coefficient: -4.1e-07
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_2.heat
      coefficient: -0.55640928
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: 0.06854663
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: 0.07371148
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.06672522
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_4.frequency_factor
      coefficient: 0.0265619
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_4.activation_energy
      coefficient: 0.02577965
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_4.heat
      coefficient: 0.00610488
    - first: reactions.stage_2.heat
      second: reactions.stage_3.frequency_factor
      coefficient: 0.25383533
    - first: reactions.stage_2.heat
      second: reactions.stage_3.activation_energy
      coefficient: 0.25649417
    - first: reactions.stage_2.heat
      second: reactions.stage_3.heat
      coefficient: -0.20304352
    - first: reactions.stage_2.heat
      second: reactions.stage_4.frequency_factor
      coefficient: 0.12882453
    - first: reactions.stage_2.heat
      second: reactions.stage_4.activation_energy
      coefficient: 0.11679957
    - first: reactions.stage_2.heat
      second: reactions.stage_4.heat
      coefficient: 0.09861587
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.9878369
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.85515089
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_4.frequency_factor
      coefficient: 0.43384618
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: 0.36610832
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_4.heat
      coefficient: 0.45272892
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.86072073
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_4.frequency_factor
      coefficient: 0.41044366
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_4.activation_energy
      coefficient: 0.35986171
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_4.heat
      coefficient: 0.444776
    - first: reactions.stage_3.heat
      second: reactions.stage_4.frequency_factor
      coefficient: -0.01910473
    - first: reactions.stage_3.heat
      second: reactions.stage_4.activation_energy
      coefficient: 0.0494103
    - first: reactions.stage_3.heat
      second: reactions.stage_4.heat
      coefficient: -0.69119991
    - first: reactions.stage_4.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: 0.99093293
    - first: reactions.stage_4.frequency_factor
      second: reactions.stage_4.heat
      coefficient: -0.26537089
    - first: reactions.stage_4.activation_energy
      second: reactions.stage_4.heat
      coefficient: -0.31445929
  source: From the curvature of the fit, with the noise enlarged for the residuals' autocorrelation.
    It does not hold the scatter between cells. A shift of all stages by 2 K stands for the error of
    their form.
