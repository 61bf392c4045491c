# Written by `python -m scenarios.fitting.library`.
name: nca-21700
description: One make of NCA 21700. Fitted to ARC at 100 % charge. For another make, give its 
  datasheet.
source: Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0. Fitted by `tcrit
  fit arc` to NCA_HEI_SOC100_M1.txt (SHA-256 72e721d9c1ad).
evidence:
  measured: 'ARC: NCA_HEI_SOC100_M1.txt. 3 first-order stages follow the self-heating rate with an RMS
    error of 0.058 in log₁₀(rate), and its landmarks within 1.7 K.'
  assumed: The logs give no mass, so the 68 g of an LG M50 is assumed. So are a specific heat of 
    1000 J/kg/K, the emissivity, a phi factor of 1 and the temperatures at which events are flagged.
    A greater heat capacity would mean more heat. Rates are fitted up to 1 K/s. One cell was tested 
    at each charge. The vent, the short, the conductivity, the scatter between cells and the states 
    of charge below the lowest tested are those of the datasheet's class. The short sets in just 
    above the log's 1 K/s, so the peak is the class's, which is hotter than a thermocouple on the 
    can reads.
  second_hand: The capacity is second-hand.
datasheet:
  chemistry: nca
  format: '21700'
  capacity: 4.89 Ah
shape:
  kind: cylinder
  diameter: 21 mm
  height: 70 mm
mass: 68 g
specific_heat: 1000 J/kg/K
emissivity: 0.8
conductivity:
  across: 0.8 W/m/K
  along: 20 W/m/K
thresholds:
  max_operating_temperature: 60 °C
  separator_melt: 130 °C
estimated:
  datasheet:
    chemistry: nca
    format: '21700'
    capacity: 4.89 Ah
  keys:
    - description
    - evidence
    - conductivity
    - vent
    - short
    - thresholds
    - valid_range
    - uncertainty
reactions:
  - name: stage_1
    frequency_factor:
      0 %: 8.64901e+08 1/s
      100 %: 1.69345e10 1/s
    activation_energy: 102.5747 kJ/mol
    heat:
      0 %: 3.95605 J/g
      100 %: 11.303 J/g
    loading: 2804.674 kg/m^3
  - name: stage_2
    frequency_factor:
      0 %: 6.17886e+17 1/s
      100 %: 6.39095e19 1/s
    activation_energy: 185.3491 kJ/mol
    heat:
      0 %: 12.3883 J/g
      100 %: 35.3951 J/g
    loading: 2804.674 kg/m^3
  - name: stage_3
    frequency_factor:
      0 %: 7.76932e+12 1/s
      100 %: 2.23696e14 1/s
    activation_energy: 152.8861 kJ/mol
    heat:
      0 %: 118.187 J/g
      100 %: 337.676 J/g
    loading: 2804.674 kg/m^3
  - name: sei
    frequency_factor: '0 %: 4.0794e11 1/s; 20 %: 1.0439e12 1/s; 40 %: 5.3351e12 1/s; 60 %: 1.6446e13 1/s;
      80 %: 4.8017e13 1/s; 100 %: 1.4163e14 1/s'
    activation_energy: 135.08 kJ/mol
    heat: 0 J/g
    mass: 68 g
    initial_amount: 1.0
    order: 1.0
    autocatalytic_order: 0.0
    gas: 0.00471 mmol/g
    source: Only its gas, from the class.
  - name: electrolyte
    frequency_factor: '0 %: 2.5502e28 1/s; 20 %: 5.1444e28 1/s; 40 %: 1.0511e29 1/s; 60 %: 2.1762e29 1/s;
      80 %: 4.5666e29 1/s; 100 %: 9.717e29 1/s'
    activation_energy: 274 kJ/mol
    heat: 0 J/g
    mass: 68 g
    initial_amount: 1.0
    order: 1.0
    autocatalytic_order: 0.0
    gas: 1.5 mmol/g
    source: Only its gas, from the class.
valid_range:
  min_soc: 0 %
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
    - path: reactions.sei.frequency_factor
      log_sd: 2.2002
    - path: short.energy
      log_sd: 0.1628
    - path: reactions.electrolyte.frequency_factor
      log_sd: 2.2296
    - path: vent.ejecta.mass_fraction
      relative_sd: 0.177
    - path: vent.ejecta.heat_fraction
      relative_sd: 0.1401
    - path: reactions.sei.gas
      log_sd: 0.3
    - path: vent.burst_pressure
      log_sd: 0.15
    - path: short.time_constant
      log_sd: 0.4
    - path: conductivity.across
      log_sd: 0.35
    - path: short.trigger_temperature
      relative_sd: 0.03444
      at_least: 120 °C
      below_soc: 100 %
    - path: reactions.sei.frequency_factor
      log_sd: 2.1457
      below_soc: 100 %
  correlations:
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.activation_energy
      coefficient: 0.99888929
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.heat
      coefficient: -0.69016042
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.frequency_factor
      coefficient: -0.46758851
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: -0.49835017
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.heat
      coefficient: 0.50321073
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: 0.40623124
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.4190721
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.1821468
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_1.heat
      coefficient: -0.69245527
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.frequency_factor
      coefficient: -0.47517267
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.activation_energy
      coefficient: -0.49507129
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.heat
      coefficient: 0.50325327
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: 0.39614279
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: 0.42071261
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.1826369
    - first: reactions.stage_1.heat
      second: reactions.stage_2.frequency_factor
      coefficient: 0.37488114
    - first: reactions.stage_1.heat
      second: reactions.stage_2.activation_energy
      coefficient: 0.38972054
    - first: reactions.stage_1.heat
      second: reactions.stage_2.heat
      coefficient: -0.29511025
    - first: reactions.stage_1.heat
      second: reactions.stage_3.frequency_factor
      coefficient: -0.18265367
    - first: reactions.stage_1.heat
      second: reactions.stage_3.activation_energy
      coefficient: -0.19740544
    - first: reactions.stage_1.heat
      second: reactions.stage_3.heat
      coefficient: 0.08968888
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: 0.96878489
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.heat
      coefficient: -0.74295065
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: -0.47993873
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: -0.58250296
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.heat
      coefficient: 0.34008077
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_2.heat
      coefficient: -0.77350131
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: -0.5781319
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: -0.6160685
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.heat
      coefficient: 0.35459557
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
    - first: vent.ejecta.mass_fraction
      second: vent.ejecta.heat_fraction
      coefficient: 0.597
  scatter:
    - path: short.trigger_temperature
      relative_sd: 0.01027
      at_least: 120 °C
    - path: reactions.sei.frequency_factor
      log_sd: 0.9068
    - path: reactions.electrolyte.frequency_factor
      log_sd: 0.929
    - path: reactions.stage_1.frequency_factor
      log_sd: 0.2568
    - path: reactions.stage_2.frequency_factor
      log_sd: 0.464
    - path: reactions.stage_3.frequency_factor
      log_sd: 0.3827
  source: From the curvature of the fit, with the noise enlarged for the residuals' autocorrelation.
    It does not hold the scatter between cells. A shift of all stages by 2 K stands for the error of
    their form. The rest, and the scatter, are the class's.
vent:
  burst_pressure: 20 bar
  headspace: 1.697 mL
  electrolyte_mass: 6.8 g
  free_fraction: 0
  evaporation_time: 10 s
  solvent:
    antoine_a: 6.4338
    antoine_b: 1413.0
    antoine_c: 44.25
    latent_heat: 389 J/g
  gas_molar_mass: 30 g/mol
  ejecta:
    mass_fraction: '0 %: 0.003; 20 %: 0.003; 40 %: 0.096; 60 %: 0.314; 80 %: 0.447; 100 %: 0.58'
    heat_fraction: '0 %: 0.0; 20 %: 0.112; 40 %: 0.342; 60 %: 0.545; 80 %: 0.652; 100 %: 0.745'
    onset_rate: 2 K/s
short:
  trigger_temperature:
    0 %: 242.1 °C
    100 %: 204.5 °C
  energy: '0 %: 0 Wh; 100 %: 17.604 Wh'
  time_constant: 2.27 s
