# Written by `python -m scenarios.fitting.library`.
name: nmc-21700
description: One make of high-nickel NMC 21700. Fitted to ARC at 80 %, 100 % charge. For another 
  make, give its datasheet.
source: Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0. Fitted by `tcrit
  fit arc` to NMC_SOC100_M1.txt (SHA-256 195e5c2d46ef), NMC_SOC80_M2.txt (SHA-256 82fc54f341b7).
evidence:
  measured: 'ARC: NMC_SOC100_M1.txt, NMC_SOC80_M2.txt. 5 first-order stages follow the self-heating rate
    with an RMS error of 0.042 in log₁₀(rate), and its landmarks within 2.3 K.'
  assumed: The logs give no mass, so the 68 g of an LG M50 is assumed. So are a specific heat of 
    1000 J/kg/K, the emissivity, a phi factor of 1 and the temperatures at which events are flagged.
    A greater heat capacity would mean more heat. Rates are fitted up to 1 K/s. One cell was tested 
    at each charge. The vent, the short, the conductivity, the scatter between cells and the states 
    of charge below the lowest tested are those of the datasheet's class. The short sets in just 
    above the log's 1 K/s, so the peak is the class's, which is hotter than a thermocouple on the 
    can reads. Only their file names show that both logs are of one type of cell.
  second_hand: The capacity is second-hand.
datasheet:
  chemistry: nmc-high-nickel
  format: '21700'
  capacity: 4.96 Ah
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
    chemistry: nmc-high-nickel
    format: '21700'
    capacity: 4.96 Ah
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
  - name: soc80_stage_1
    frequency_factor:
      0 %: 5.33810e+12 1/s
      80 %: 8.90417e13 1/s
      100 %: 8.90417e13 1/s
    activation_energy: 141.4705 kJ/mol
    heat:
      0 %: 34.8294 J/g
      80 %: 86.5759 J/g
      100 %: 0 J/g
    loading: 2804.674 kg/m^3
  - name: soc80_stage_2
    frequency_factor:
      0 %: 2.62681e+23 1/s
      80 %: 1.61785e25 1/s
      100 %: 1.61785e25 1/s
    activation_energy: 257.7318 kJ/mol
    heat:
      0 %: 50.1904 J/g
      80 %: 124.759 J/g
      100 %: 0 J/g
    loading: 2804.674 kg/m^3
  - name: soc80_stage_3
    frequency_factor:
      0 %: 6.01265e+02 1/s
      80 %: 1.78464e03 1/s
      100 %: 1.78464e03 1/s
    activation_energy: 59.91574 kJ/mol
    heat:
      0 %: 40.12 J/g
      80 %: 99.7268 J/g
      100 %: 0 J/g
    loading: 2804.674 kg/m^3
  - name: soc100_stage_1
    frequency_factor:
      0 %: 2.28000e+15 1/s
      80 %: 7.58094e16 1/s
      100 %: 7.58094e16 1/s
    activation_energy: 152.9527 kJ/mol
    heat:
      0 %: 0 J/g
      80 %: 0 J/g
      100 %: 28.0077 J/g
    loading: 2804.674 kg/m^3
  - name: soc100_stage_2
    frequency_factor:
      0 %: 1.33412e+10 1/s
      80 %: 1.35949e11 1/s
      100 %: 1.35949e11 1/s
    activation_energy: 122.1009 kJ/mol
    heat:
      0 %: 0 J/g
      80 %: 0 J/g
      100 %: 304.976 J/g
    loading: 2804.674 kg/m^3
  - name: sei
    frequency_factor: '0 %: 1.325e11 1/s; 20 %: 2.9532e11 1/s; 40 %: 1.3226e12 1/s; 60 %: 4.1626e12 1/s;
      80 %: 1.1765e13 1/s; 100 %: 3.3019e13 1/s'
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
    - path: reactions.sei.frequency_factor
      log_sd: 2.0642
    - path: short.energy
      log_sd: 0.1628
    - path: reactions.electrolyte.frequency_factor
      log_sd: 2.2296
    - path: vent.ejecta.mass_fraction
      relative_sd: 0.177
    - path: vent.ejecta.heat_fraction
      relative_sd: 0.1359
    - path: reactions.sei.gas
      log_sd: 0.3
    - path: vent.burst_pressure
      log_sd: 0.15
    - path: short.time_constant
      log_sd: 0.4
    - path: conductivity.across
      log_sd: 0.35
    - path: short.trigger_temperature
      relative_sd: 0.03422
      at_least: 120 °C
      below_soc: 80 %
    - path: reactions.sei.frequency_factor
      log_sd: 2.013
      below_soc: 80 %
  correlations:
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_1.activation_energy
      coefficient: 0.98651082
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_1.heat
      coefficient: -0.93974611
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_2.frequency_factor
      coefficient: -0.27476951
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_2.activation_energy
      coefficient: -0.31180796
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_2.heat
      coefficient: -0.16345642
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.35547051
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.44141664
    - first: reactions.soc80_stage_1.frequency_factor
      second: reactions.soc80_stage_3.heat
      coefficient: 0.43230103
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_1.heat
      coefficient: -0.94778371
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_2.frequency_factor
      coefficient: -0.25667017
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_2.activation_energy
      coefficient: -0.28554948
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_2.heat
      coefficient: -0.17748672
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.36707325
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.46507904
    - first: reactions.soc80_stage_1.activation_energy
      second: reactions.soc80_stage_3.heat
      coefficient: 0.44731586
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_2.frequency_factor
      coefficient: 0.41544647
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_2.activation_energy
      coefficient: 0.4430867
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_2.heat
      coefficient: 0.17967334
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: -0.41228955
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_3.activation_energy
      coefficient: -0.51866921
    - first: reactions.soc80_stage_1.heat
      second: reactions.soc80_stage_3.heat
      coefficient: -0.46180268
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_2.activation_energy
      coefficient: 0.99750774
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_2.heat
      coefficient: -0.04475455
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.00289124
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_3.activation_energy
      coefficient: -0.01611839
    - first: reactions.soc80_stage_2.frequency_factor
      second: reactions.soc80_stage_3.heat
      coefficient: -0.09450609
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_2.heat
      coefficient: -0.01086708
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.01318731
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_3.activation_energy
      coefficient: -0.00948858
    - first: reactions.soc80_stage_2.activation_energy
      second: reactions.soc80_stage_3.heat
      coefficient: -0.13266143
    - first: reactions.soc80_stage_2.heat
      second: reactions.soc80_stage_3.frequency_factor
      coefficient: 0.55354495
    - first: reactions.soc80_stage_2.heat
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.4012336
    - first: reactions.soc80_stage_2.heat
      second: reactions.soc80_stage_3.heat
      coefficient: -0.93339337
    - first: reactions.soc80_stage_3.frequency_factor
      second: reactions.soc80_stage_3.activation_energy
      coefficient: 0.98188091
    - first: reactions.soc80_stage_3.frequency_factor
      second: reactions.soc80_stage_3.heat
      coefficient: -0.388429
    - first: reactions.soc80_stage_3.activation_energy
      second: reactions.soc80_stage_3.heat
      coefficient: -0.21655946
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_1.activation_energy
      coefficient: 0.99836208
    - first: reactions.soc100_stage_1.frequency_factor
      second: reactions.soc100_stage_1.heat
      coefficient: -0.74033542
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
      coefficient: -0.69160012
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
    - first: vent.ejecta.mass_fraction
      second: vent.ejecta.heat_fraction
      coefficient: 0.597
  scatter:
    - path: short.trigger_temperature
      relative_sd: 0.01021
      at_least: 120 °C
    - path: reactions.sei.frequency_factor
      log_sd: 0.8507
    - path: reactions.electrolyte.frequency_factor
      log_sd: 0.929
    - path: reactions.soc80_stage_1.frequency_factor
      log_sd: 0.335
    - path: reactions.soc80_stage_2.frequency_factor
      log_sd: 0.6103
    - path: reactions.soc80_stage_3.frequency_factor
      log_sd: 0.1419
    - path: reactions.soc100_stage_1.frequency_factor
      log_sd: 0.3622
    - path: reactions.soc100_stage_2.frequency_factor
      log_sd: 0.2891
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
    heat_fraction: '0 %: 0.0; 20 %: 0.147; 40 %: 0.362; 60 %: 0.557; 80 %: 0.66; 100 %: 0.751'
    onset_rate: 2 K/s
short:
  trigger_temperature:
    0 %: 248 °C
    80 %: 217.9 °C
    100 %: 201.1 °C
  energy: '0 %: 0 Wh; 100 %: 18.0048 Wh'
  time_constant: 2.29 s
