# Written by `python -m scenarios.fitting.library`.
name: nmc-21700
description: A commercial NMC 21700. Fitted to ARC at 80 %, 100 % charge. No vent.
source: Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0. Fitted by `tcrit
  fit arc` to NMC_SOC100_M1.txt (SHA-256 195e5c2d46ef), NMC_SOC80_M2.txt (SHA-256 82fc54f341b7).
evidence:
  measured: 'ARC: NMC_SOC100_M1.txt, NMC_SOC80_M2.txt. 5 first-order stages follow the self-heating rate
    with an RMS error of 0.042 in log₁₀(rate), and its landmarks within 2.3 K.'
  assumed: "The logs give no mass: 68 g is that of an LG M50, and 1000 J/kg/K, the emissivity, a phi of
    1 and the temperatures to flag are assumed. A greater heat capacity would mean more heat. The cell
    has no vent. Rates are fitted up to 1 K/s; the rest of the heat is sized to reach the log's hottest
    row, so the real peak may be far higher. One cell was tested at each charge. That both logs are of
    one type is read from their names."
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
  - name: soc80_stage_1
    frequency_factor: 8.90417e13 1/s
    activation_energy: 141.4705 kJ/mol
    heat:
      80 %: 86.5759 J/g
      100 %: 0 J/g
    loading: 2804.674 kg/m^3
  - name: soc80_stage_2
    frequency_factor: 1.61785e25 1/s
    activation_energy: 257.7318 kJ/mol
    heat:
      80 %: 124.759 J/g
      100 %: 0 J/g
    loading: 2804.674 kg/m^3
  - name: soc80_stage_3
    frequency_factor: 1.78464e03 1/s
    activation_energy: 59.91574 kJ/mol
    heat:
      80 %: 99.7268 J/g
      100 %: 0 J/g
    loading: 2804.674 kg/m^3
  - name: soc100_stage_1
    frequency_factor: 7.58094e16 1/s
    activation_energy: 152.9527 kJ/mol
    heat:
      80 %: 0 J/g
      100 %: 28.0077 J/g
    loading: 2804.674 kg/m^3
  - name: soc100_stage_2
    frequency_factor: 1.35949e11 1/s
    activation_energy: 122.1009 kJ/mol
    heat:
      80 %: 0 J/g
      100 %: 304.976 J/g
    loading: 2804.674 kg/m^3
valid_range:
  min_soc: 80 %
  max_soc: 100 %
  max_temperature: 199.1 °C
tested_range:
  scenarios: arc
  min_temperature: 80.5 °C
  min_soc: 80 %
  max_soc: 100 %
uncertainty:
  parameters:
    - path: reactions.soc80_stage_1.frequency_factor
      log_sd: 1.24193
    - path: reactions.soc80_stage_1.activation_energy
      relative_sd: 0.0293084
    - path: reactions.soc80_stage_1.heat
      log_sd: 0.0963349
    - path: reactions.soc80_stage_2.frequency_factor
      log_sd: 6.48139
    - path: reactions.soc80_stage_2.activation_energy
      relative_sd: 0.10358
    - path: reactions.soc80_stage_2.heat
      log_sd: 0.198254
    - path: reactions.soc80_stage_3.frequency_factor
      log_sd: 1.5635
    - path: reactions.soc80_stage_3.activation_energy
      relative_sd: 0.0743848
    - path: reactions.soc80_stage_3.heat
      log_sd: 0.272195
    - path: reactions.soc100_stage_1.frequency_factor
      log_sd: 5.14269
    - path: reactions.soc100_stage_1.activation_energy
      relative_sd: 0.102437
    - path: reactions.soc100_stage_1.heat
      log_sd: 0.24787
    - path: reactions.soc100_stage_2.frequency_factor
      log_sd: 0.899347
    - path: reactions.soc100_stage_2.activation_energy
      relative_sd: 0.0272445
    - path: reactions.soc100_stage_2.heat
      log_sd: 0.0291575
  correlations:
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_1.activation_energy
      coefficient: 0.98651082
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_1.heat
      coefficient: -0.93974611
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_2.frequency_factor
      coefficient: -0.2747695
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_2.activation_energy
      coefficient: -0.31180795
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_2.heat
      coefficient: -0.16345642
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.35547053
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.44141666
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_3.heat
      coefficient: 0.43230103
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_1.heat
      coefficient: -0.94778371
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_2.frequency_factor
      coefficient: -0.25667016
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_2.activation_energy
      coefficient: -0.28554948
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_2.heat
      coefficient: -0.17748672
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.36707327
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.46507906
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_3.heat
      coefficient: 0.44731585
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_2.frequency_factor
      coefficient: 0.41544646
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_2.activation_energy
      coefficient: 0.4430867
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_2.heat
      coefficient: 0.17967334
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: -0.41228958
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_3.activation_energy
      coefficient: -0.51866924
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_3.heat
      coefficient: -0.46180267
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_2.activation_energy
      coefficient: 0.99750774
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_2.heat
      coefficient: -0.04475455
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.00289123
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_3.activation_energy
      coefficient: -0.0161184
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_3.heat
      coefficient: -0.09450607
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_2.heat
      coefficient: -0.01086708
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.01318731
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_3.activation_energy
      coefficient: -0.00948859
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_3.heat
      coefficient: -0.13266142
    - first: reactions.soc80_stage_2.heat
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.55354493
    - first: reactions.soc80_stage_2.heat
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.40123357
    - first: reactions.soc80_stage_2.heat
      second: reactions.soc80_stage_3.heat
      coefficient: -0.93339337
    - first: reactions.soc80_stage_3.frequency_factor
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.9818809
    - first: reactions.soc80_stage_3.frequency_factor
      second: reactions.soc80_stage_3.heat
      coefficient: -0.38842898
    - first: reactions.soc80_stage_3.activation_energy
      second: reactions.soc80_stage_3.heat
      coefficient: -0.21655943
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_1.activation_energy
      coefficient: 0.99836208
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_1.heat
      coefficient: -0.74033543
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_2.frequency_factor
      coefficient: -0.69650073
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_2.activation_energy
      coefficient: -0.72721059
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_2.heat
      coefficient: 0.5113166
    - first: reactions.soc100_stage_1.activation_energy
      second: reactions.soc100_stage_1.heat
      coefficient: -0.72137506
    - first: reactions.soc100_stage_1.activation_energy
      second: reactions.soc100_stage_2.frequency_factor
      coefficient: -0.69160013
    - first: reactions.soc100_stage_1.activation_energy
      second: reactions.soc100_stage_2.activation_energy
      coefficient: -0.71412572
    - first: reactions.soc100_stage_1.activation_energy
      second: reactions.soc100_stage_2.heat
      coefficient: 0.50171831
    - first: reactions.soc100_stage_1.heat
      second: reactions.soc100_stage_2.frequency_factor
      coefficient: 0.82314818
    - first: reactions.soc100_stage_1.heat
      second: reactions.soc100_stage_2.activation_energy
      coefficient: 0.84789856
    - first: reactions.soc100_stage_1.heat
      second: reactions.soc100_stage_2.heat
      coefficient: -0.57900455
    - first: reactions.soc100_stage_2.frequency_factor
      second: reactions.soc100_stage_2.activation_energy
      coefficient: 0.98129235
    - first: reactions.soc100_stage_2.frequency_factor
      second: reactions.soc100_stage_2.heat
      coefficient: -0.62460968
    - first: reactions.soc100_stage_2.activation_energy
      second: reactions.soc100_stage_2.heat
      coefficient: -0.62286807
  source: From the curvature of the fit, with the noise enlarged for the residuals' autocorrelation.
    It does not hold the scatter between cells. A shift of all stages by 2 K stands for the error of
    their form.
