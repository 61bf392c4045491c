# Written by `python -m scenarios.fitting.library`.
name: nca-21700
description: A commercial high-energy NCA 21700. Fitted to ARC at 100 % charge. No vent.
source: Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0. Fitted by `tcrit
  fit arc` to NCA_HEI_SOC100_M1.txt (SHA-256 72e721d9c1ad).
evidence:
  measured: 'ARC: NCA_HEI_SOC100_M1.txt. 3 first-order stages follow the self-heating rate with an RMS
    error of 0.058 in log₁₀(rate), and its landmarks within 1.7 K.'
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
    frequency_factor: 1.69345e10 1/s
    activation_energy: 102.5747 kJ/mol
    heat: 11.303 J/g
    loading: 2804.674 kg/m^3
  - name: stage_2
    frequency_factor: 6.39095e19 1/s
    activation_energy: 185.3491 kJ/mol
    heat: 35.3951 J/g
    loading: 2804.674 kg/m^3
  - name: stage_3
    frequency_factor: 2.23696e14 1/s
    activation_energy: 152.8861 kJ/mol
    heat: 337.676 J/g
    loading: 2804.674 kg/m^3
valid_range:
  min_soc: 100 %
  max_soc: 100 %
  max_temperature: 202.5 °C
tested_range:
  scenarios: arc
  min_temperature: 95 °C
  min_soc: 100 %
  max_soc: 100 %
uncertainty:
  parameters:
    - path: reactions.stage_1.frequency_factor
      log_sd: 3.17825
    - path: reactions.stage_1.activation_energy
      relative_sd: 0.0957923
    - path: reactions.stage_1.heat
      log_sd: 0.0559814
    - path: reactions.stage_2.frequency_factor
      log_sd: 1.0235
    - path: reactions.stage_2.activation_energy
      relative_sd: 0.0179927
    - path: reactions.stage_2.heat
      log_sd: 0.108826
    - path: reactions.stage_3.frequency_factor
      log_sd: 0.772697
    - path: reactions.stage_3.activation_energy
      relative_sd: 0.0189122
    - path: reactions.stage_3.heat
      log_sd: 0.0283555
  correlations:
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.activation_energy
      coefficient: 0.99888929
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.heat
      coefficient: -0.69016042
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.frequency_factor
      coefficient: -0.4675885
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: -0.49835016
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.heat
      coefficient: 0.50321072
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: 0.40623123
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.41907208
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.1821468
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_1.heat
      coefficient: -0.69245528
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.frequency_factor
      coefficient: -0.47517266
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.activation_energy
      coefficient: -0.49507128
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.heat
      coefficient: 0.50325326
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: 0.39614277
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: 0.42071259
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.18263689
    - first: reactions.stage_1.heat
      second: reactions.stage_2.frequency_factor
      coefficient: 0.37488114
    - first: reactions.stage_1.heat
      second: reactions.stage_2.activation_energy
      coefficient: 0.38972054
    - first: reactions.stage_1.heat
      second: reactions.stage_2.heat
      coefficient: -0.29511024
    - first: reactions.stage_1.heat
      second: reactions.stage_3.frequency_factor
      coefficient: -0.18265367
    - first: reactions.stage_1.heat
      second: reactions.stage_3.activation_energy
      coefficient: -0.19740543
    - first: reactions.stage_1.heat
      second: reactions.stage_3.heat
      coefficient: 0.08968888
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: 0.96878489
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.heat
      coefficient: -0.74295064
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: -0.47993872
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: -0.58250295
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.heat
      coefficient: 0.34008077
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_2.heat
      coefficient: -0.77350131
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: -0.57813189
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: -0.61606849
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.heat
      coefficient: 0.35459556
    - first: reactions.stage_2.heat
      second: reactions.stage_3.frequency_factor
      coefficient: 0.8783335
    - first: reactions.stage_2.heat
      second: reactions.stage_3.activation_energy
      coefficient: 0.92393307
    - first: reactions.stage_2.heat
      second: reactions.stage_3.heat
      coefficient: -0.46952867
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.96223213
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.48860462
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.47900963
  source: From the curvature of the fit, with the noise enlarged for the residuals' autocorrelation.
    It does not hold the scatter between cells. A shift of all stages by 2 K stands for the error of
    their form.
