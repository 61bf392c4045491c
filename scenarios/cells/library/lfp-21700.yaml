# Written by `python -m scenarios.fitting.library`.
name: lfp-21700
description: One make of LFP 21700. Fitted to ARC at 100 % charge. For another make, give its 
  datasheet.
source: Ohneseit et al., Batteries 9 (2023) 237; data at Zenodo 7707929, CC BY 4.0. Fitted by `tcrit
  fit arc` to LFP_SOC100_M1.txt (SHA-256 b34df07951a6).
evidence:
  measured: 'ARC: LFP_SOC100_M1.txt. 4 first-order stages follow the self-heating rate with an RMS error
    of 0.031 in log₁₀(rate), and its landmarks within 2.0 K.'
  assumed: The logs give no mass, so the 68 g of an LG M50 is assumed. So are a specific heat of 
    1000 J/kg/K, the emissivity, a phi factor of 1 and the temperatures at which events are flagged.
    A greater heat capacity would mean more heat. Rates are fitted up to 1 K/s. One cell was tested 
    at each charge. The vent, the short, the conductivity, the scatter between cells and the states 
    of charge below the lowest tested are those of the datasheet's class. The short sets in just 
    above the log's 1 K/s, so the peak is the class's, which is hotter than a thermocouple on the 
    can reads.
  second_hand: The capacity is second-hand.
datasheet:
  chemistry: lfp
  format: '21700'
  capacity: 3.12 Ah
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
    chemistry: lfp
    format: '21700'
    capacity: 3.12 Ah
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
      0 %: 1.44161e+26 1/s
      100 %: 5.81655e26 1/s
    activation_energy: 262.7136 kJ/mol
    heat:
      0 %: 4.76844 J/g
      100 %: 13.6241 J/g
    loading: 2804.674 kg/m^3
  - name: stage_2
    frequency_factor:
      0 %: 2.48194e+04 1/s
      100 %: 3.76548e04 1/s
    activation_energy: 68.21717 kJ/mol
    heat:
      0 %: 4.87147 J/g
      100 %: 13.9185 J/g
    loading: 2804.674 kg/m^3
  - name: stage_3
    frequency_factor:
      0 %: 1.38693e+14 1/s
      100 %: 3.11186e14 1/s
    activation_energy: 163.9782 kJ/mol
    heat:
      0 %: 30.3744 J/g
      100 %: 86.7841 J/g
    loading: 2804.674 kg/m^3
  - name: stage_4
    frequency_factor:
      0 %: 1.93648e+12 1/s
      100 %: 3.80445e12 1/s
    activation_energy: 157.9471 kJ/mol
    heat:
      0 %: 61.9353 J/g
      100 %: 176.958 J/g
    loading: 2804.674 kg/m^3
  - name: sei
    frequency_factor: '0 %: 2.8983e11 1/s; 20 %: 3.437e11 1/s; 40 %: 7.2193e11 1/s; 60 %: 1.1047e12 1/s;
      80 %: 1.4744e12 1/s; 100 %: 1.8797e12 1/s'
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
  max_temperature: 281.8 °C
tested_range:
  scenarios: arc
  min_temperature: 120.6 °C
  min_soc: 100 %
  max_soc: 100 %
uncertainty:
  parameters:
    - path: reactions.stage_1.frequency_factor
      log_sd: 5.71842
    - path: reactions.stage_1.activation_energy
      relative_sd: 0.0812105
    - path: reactions.stage_1.heat
      log_sd: 0.281917
    - path: reactions.stage_2.frequency_factor
      log_sd: 2.71784
    - path: reactions.stage_2.activation_energy
      relative_sd: 0.132469
    - path: reactions.stage_2.heat
      log_sd: 0.0881324
    - path: reactions.stage_3.frequency_factor
      log_sd: 1.19954
    - path: reactions.stage_3.activation_energy
      relative_sd: 0.0279205
    - path: reactions.stage_3.heat
      log_sd: 0.0963953
    - path: reactions.stage_4.frequency_factor
      log_sd: 1.55735
    - path: reactions.stage_4.activation_energy
      relative_sd: 0.0434617
    - path: reactions.stage_4.heat
      log_sd: 0.0416379
    - path: reactions.sei.frequency_factor
      log_sd: 1.8119
    - path: short.energy
      log_sd: 0.1628
    - path: reactions.electrolyte.frequency_factor
      log_sd: 2.2296
    - path: vent.ejecta.mass_fraction
      relative_sd: 0.35
    - path: vent.ejecta.heat_fraction
      relative_sd: 0.0939
    - path: reactions.sei.gas
      log_sd: 0.3
    - path: vent.burst_pressure
      log_sd: 0.15
    - path: short.time_constant
      log_sd: 0.4
    - path: conductivity.across
      log_sd: 0.35
    - path: short.trigger_temperature
      relative_sd: 0.00842
      at_least: 120 °C
      below_soc: 100 %
    - path: reactions.sei.frequency_factor
      log_sd: 0.3669
      below_soc: 100 %
  correlations:
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.activation_energy
      coefficient: 0.99866723
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_1.heat
      coefficient: -0.85455354
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.frequency_factor
      coefficient: -0.27988995
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: -0.28769075
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_2.heat
      coefficient: -0.01305202
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: -0.68362077
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: -0.71392944
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_3.heat
      coefficient: 0.6094834
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_4.frequency_factor
      coefficient: -0.27641024
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: -0.25636027
    - first: reactions.stage_1.frequency_factor
      second: reactions.stage_4.heat
      coefficient: -0.21529317
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_1.heat
      coefficient: -0.8572628
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.frequency_factor
      coefficient: -0.28158641
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.activation_energy
      coefficient: -0.28809938
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_2.heat
      coefficient: -0.01385575
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: -0.69618162
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: -0.71915384
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_3.heat
      coefficient: 0.61302158
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_4.frequency_factor
      coefficient: -0.28538186
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_4.activation_energy
      coefficient: -0.2596563
    - first: reactions.stage_1.activation_energy
      second: reactions.stage_4.heat
      coefficient: -0.21788808
    - first: reactions.stage_1.heat
      second: reactions.stage_2.frequency_factor
      coefficient: 0.17134961
    - first: reactions.stage_1.heat
      second: reactions.stage_2.activation_energy
      coefficient: 0.1848689
    - first: reactions.stage_1.heat
      second: reactions.stage_2.heat
      coefficient: 0.15879292
    - first: reactions.stage_1.heat
      second: reactions.stage_3.frequency_factor
      coefficient: 0.85549453
    - first: reactions.stage_1.heat
      second: reactions.stage_3.activation_energy
      coefficient: 0.88207618
    - first: reactions.stage_1.heat
      second: reactions.stage_3.heat
      coefficient: -0.74286373
    - first: reactions.stage_1.heat
      second: reactions.stage_4.frequency_factor
      coefficient: 0.3602755
    - first: reactions.stage_1.heat
      second: reactions.stage_4.activation_energy
      coefficient: 0.32814673
    - first: reactions.stage_1.heat
      second: reactions.stage_4.heat
      coefficient: 0.27051048
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.activation_energy
      coefficient: 0.99893142
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_2.heat
      coefficient: -0.55688929
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.frequency_factor
      coefficient: 0.0626132
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.06365563
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.05864464
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_4.frequency_factor
      coefficient: 0.02495699
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: 0.02171676
    - first: reactions.stage_2.frequency_factor
      second: reactions.stage_4.heat
      coefficient: 0.00219521
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_2.heat
      coefficient: -0.55428721
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.frequency_factor
      coefficient: 0.07549238
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.activation_energy
      coefficient: 0.08076457
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.07245821
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_4.frequency_factor
      coefficient: 0.03019024
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_4.activation_energy
      coefficient: 0.02913757
    - first: reactions.stage_2.activation_energy
      second: reactions.stage_4.heat
      coefficient: 0.00826691
    - first: reactions.stage_2.heat
      second: reactions.stage_3.frequency_factor
      coefficient: 0.24968012
    - first: reactions.stage_2.heat
      second: reactions.stage_3.activation_energy
      coefficient: 0.25216481
    - first: reactions.stage_2.heat
      second: reactions.stage_3.heat
      coefficient: -0.19981204
    - first: reactions.stage_2.heat
      second: reactions.stage_4.frequency_factor
      coefficient: 0.12714388
    - first: reactions.stage_2.heat
      second: reactions.stage_4.activation_energy
      coefficient: 0.11528703
    - first: reactions.stage_2.heat
      second: reactions.stage_4.heat
      coefficient: 0.09704006
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_3.activation_energy
      coefficient: 0.98801124
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_3.heat
      coefficient: -0.85650791
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_4.frequency_factor
      coefficient: 0.43359113
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: 0.3659995
    - first: reactions.stage_3.frequency_factor
      second: reactions.stage_4.heat
      coefficient: 0.45207589
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_3.heat
      coefficient: -0.86204716
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_4.frequency_factor
      coefficient: 0.41028913
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_4.activation_energy
      coefficient: 0.35975085
    - first: reactions.stage_3.activation_energy
      second: reactions.stage_4.heat
      coefficient: 0.44416852
    - first: reactions.stage_3.heat
      second: reactions.stage_4.frequency_factor
      coefficient: -0.02069611
    - first: reactions.stage_3.heat
      second: reactions.stage_4.activation_energy
      coefficient: 0.04768454
    - first: reactions.stage_3.heat
      second: reactions.stage_4.heat
      coefficient: -0.68991779
    - first: reactions.stage_4.frequency_factor
      second: reactions.stage_4.activation_energy
      coefficient: 0.9909248
    - first: reactions.stage_4.frequency_factor
      second: reactions.stage_4.heat
      coefficient: -0.26663488
    - first: reactions.stage_4.activation_energy
      second: reactions.stage_4.heat
      coefficient: -0.3156142
    - first: vent.ejecta.mass_fraction
      second: vent.ejecta.heat_fraction
      coefficient: 0.258
  scatter:
    - path: short.trigger_temperature
      relative_sd: 0.00933
      at_least: 120 °C
    - path: reactions.sei.frequency_factor
      log_sd: 0.7468
    - path: reactions.electrolyte.frequency_factor
      log_sd: 0.929
    - path: reactions.stage_1.frequency_factor
      log_sd: 0.4832
    - path: reactions.stage_2.frequency_factor
      log_sd: 0.1255
    - path: reactions.stage_3.frequency_factor
      log_sd: 0.3016
    - path: reactions.stage_4.frequency_factor
      log_sd: 0.2905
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
    mass_fraction: '0 %: 0.001; 20 %: 0.001; 40 %: 0.033; 60 %: 0.108; 80 %: 0.154; 100 %: 0.2'
    heat_fraction: '0 %: 0.198; 20 %: 0.616; 40 %: 0.691; 60 %: 0.738; 80 %: 0.763; 100 %: 0.783'
    onset_rate: 2 K/s
short:
  trigger_temperature:
    0 %: 293.9 °C
    100 %: 283.8 °C
  energy: '0 %: 0 Wh; 100 %: 9.984 Wh'
  time_constant: 10 s
