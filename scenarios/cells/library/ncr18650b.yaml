# Written by `python -m scenarios.calibration`. Change scenarios/calibration, not this.
name: ncr18650b
description: Panasonic's NCR18650B (NCA/graphite, 3.25 Ah), calibrated to oven tests, with vent, 
  internal short and ejecta, at any state of charge.
source: Özdemir, doctoral thesis, 2022, chapters 2 and 5. Battery Failure Databank, revision 2 
  (DOE/NREL/Alliance and NASA).
evidence:
  measured: 'Özdemir measured the density, the specific heat and the temperature at which the voltage
    is lost. These values are fitted to the thesis''s four charged and five empty cells in ovens, on one
    ramp of 4.92 K/min: the kinetics and heats of anode, cathode and electrolyte, the gas that opens the
    vent, the free electrolyte and the emissivity. The scatter between cells is fitted to how pairs of
    those tests differ. Total heat and ejecta are those of other 18650s of like capacity in the databank.'
  assumed: 'These are assumed: the masses of the reactants, the head space, the short''s trigger and speed,
    the anode''s gas, the empty cell''s lithium and SEI gas, and the other temperatures to flag. The stored
    energy is the rated one. Between empty and full, lithium, the cathode''s heat, stored energy and gas
    follow straight lines, which no oven test has checked.'
  second_hand: 'These are second-hand: the SEI reaction, the form of the other reactions and the fit''s
    priors (Kim, Pesaran and Spotnitz 2007), the solvent''s vapour pressure, and the burst pressure, which
    is a 21700''s.'
tested_range:
  scenarios: oven, heater
  min_soc: 0 %
  max_soc: 100 %
  min_temperature: 90 °C
  max_temperature: 200 °C
shape:
  kind: cylinder
  diameter: 18.4 mm
  height: 65 mm
mass: 48.1 g
specific_heat: 750 J/kg/K
emissivity: 0.72252
reactions:
  - name: sei
    frequency_factor: 1.667e15 1/s
    activation_energy: 135.08 kJ/mol
    heat: 257 J/g
    mass: 11 g
    initial_amount: 0.15
    gas: '0 %: 0.1 mmol/g; 100 %: 0.34398 mmol/g'
    source: Kim et al. 2007, second-hand. The gas is fitted at full charge.
  - name: anode
    frequency_factor: 3.410647e+12 1/s
    activation_energy: 131.1616 kJ/mol
    heat: 1896.2 J/g
    mass: 11 g
    initial_amount: '0 %: 0.03; 100 %: 0.75'
    passivation:
      initial: 0.033
      reference: 0.033
    gas: 0.1 mmol/g
    source: Kinetics and heat fitted, the rest Kim et al.'s. The amount is the lithium in the 
      graphite.
  - name: cathode
    frequency_factor: 4.305572e+12 1/s
    activation_energy: 129.5237 kJ/mol
    heat: '0 %: 0 J/g; 100 %: 407.41 J/g'
    mass: 17 g
    initial_amount: 0.96
    autocatalytic_order: 1
    source: Fitted at full charge. The heat follows the oxygen that it can give up, taken to be in 
      proportion to the charge. Its gas counts as the electrolyte's.
  - name: electrolyte
    frequency_factor: 1.019790e+26 1/s
    activation_energy: 257.886 kJ/mol
    heat: 937.59 J/g
    mass: 4 g
    gas: 12.363 mmol/g
    source: Fitted. It stands for all that heats an empty cell, at any charge.
vent:
  burst_pressure: 20 bar
  headspace: 1.2 mL
  electrolyte_mass: 4 g
  free_fraction: '0 %: 23.85 %; 100 %: 8.431 %'
  ejecta:
    mass_fraction: '0 %: 0 %; 20 %: 0 %; 60 %: 38.47 %; 100 %: 72.78 %'
    heat_fraction: '0 %: 0 %; 20 %: 0 %; 60 %: 58.99 %; 100 %: 81.86 %'
gas:
  chemistry: nca
short:
  trigger_temperature: 220 °C
  energy: '0 %: 0 Wh; 100 %: 11.7 Wh'
  time_constant: 2 s
thresholds:
  max_operating_temperature: 60 °C
  voltage_loss: 110 °C
  separator_melt: 130 °C
valid_range:
  min_soc: 0 %
  max_soc: 100 %
  max_temperature: 160 °C
uncertainty:
  parameters:
    - path: emissivity
      log_sd: 0.11216
    - path: reactions.sei.gas
      log_sd: 0.1266
    - path: reactions.anode.frequency_factor
      log_sd: 3.46392
    - path: reactions.anode.activation_energy
      relative_sd: 0.09403
    - path: reactions.anode.heat
      log_sd: 0.24064
    - path: reactions.cathode.frequency_factor
      log_sd: 1.99105
    - path: reactions.cathode.activation_energy
      relative_sd: 0.05754
    - path: reactions.cathode.heat
      log_sd: 0.51126
    - path: reactions.electrolyte.frequency_factor
      log_sd: 8.86501
    - path: reactions.electrolyte.activation_energy
      relative_sd: 0.13099
    - path: reactions.electrolyte.heat
      log_sd: 0.31734
    - path: reactions.electrolyte.gas
      log_sd: 0.96808
    - path: vent.free_fraction
      log_sd: 0.12317
  correlations:
    - first: emissivity
      second: reactions.sei.gas
      coefficient: -0.32102
    - first: emissivity
      second: reactions.anode.frequency_factor
      coefficient: 0.02752
    - first: emissivity
      second: reactions.anode.activation_energy
      coefficient: 0.06155
    - first: emissivity
      second: reactions.anode.heat
      coefficient: 0.0691
    - first: emissivity
      second: reactions.cathode.frequency_factor
      coefficient: -0.04525
    - first: emissivity
      second: reactions.cathode.activation_energy
      coefficient: -0.04954
    - first: emissivity
      second: reactions.cathode.heat
      coefficient: 0.0034
    - first: emissivity
      second: reactions.electrolyte.frequency_factor
      coefficient: -0.04168
    - first: emissivity
      second: reactions.electrolyte.activation_energy
      coefficient: -0.03961
    - first: emissivity
      second: reactions.electrolyte.heat
      coefficient: -0.00477
    - first: emissivity
      second: reactions.electrolyte.gas
      coefficient: -0.02143
    - first: emissivity
      second: vent.free_fraction
      coefficient: 0.12446
    - first: reactions.sei.gas
      second: reactions.anode.frequency_factor
      coefficient: 0.0557
    - first: reactions.sei.gas
      second: reactions.anode.activation_energy
      coefficient: 0.04159
    - first: reactions.sei.gas
      second: reactions.anode.heat
      coefficient: -0.01904
    - first: reactions.sei.gas
      second: reactions.cathode.frequency_factor
      coefficient: 0.02947
    - first: reactions.sei.gas
      second: reactions.cathode.activation_energy
      coefficient: 0.02957
    - first: reactions.sei.gas
      second: reactions.cathode.heat
      coefficient: -0.02124
    - first: reactions.sei.gas
      second: reactions.electrolyte.frequency_factor
      coefficient: 0.02989
    - first: reactions.sei.gas
      second: reactions.electrolyte.activation_energy
      coefficient: 0.02951
    - first: reactions.sei.gas
      second: reactions.electrolyte.heat
      coefficient: -0.00295
    - first: reactions.sei.gas
      second: reactions.electrolyte.gas
      coefficient: 0.02326
    - first: reactions.sei.gas
      second: vent.free_fraction
      coefficient: -0.00128
    - first: reactions.anode.frequency_factor
      second: reactions.anode.activation_energy
      coefficient: 0.98937
    - first: reactions.anode.frequency_factor
      second: reactions.anode.heat
      coefficient: -0.21947
    - first: reactions.anode.frequency_factor
      second: reactions.cathode.frequency_factor
      coefficient: 0.03058
    - first: reactions.anode.frequency_factor
      second: reactions.cathode.activation_energy
      coefficient: 0.00424
    - first: reactions.anode.frequency_factor
      second: reactions.cathode.heat
      coefficient: -0.11442
    - first: reactions.anode.frequency_factor
      second: reactions.electrolyte.frequency_factor
      coefficient: -0.1087
    - first: reactions.anode.frequency_factor
      second: reactions.electrolyte.activation_energy
      coefficient: -0.09257
    - first: reactions.anode.frequency_factor
      second: reactions.electrolyte.heat
      coefficient: -0.08531
    - first: reactions.anode.frequency_factor
      second: reactions.electrolyte.gas
      coefficient: 0.08533
    - first: reactions.anode.frequency_factor
      second: vent.free_fraction
      coefficient: -0.14833
    - first: reactions.anode.activation_energy
      second: reactions.anode.heat
      coefficient: -0.10176
    - first: reactions.anode.activation_energy
      second: reactions.cathode.frequency_factor
      coefficient: 0.01733
    - first: reactions.anode.activation_energy
      second: reactions.cathode.activation_energy
      coefficient: -0.02099
    - first: reactions.anode.activation_energy
      second: reactions.cathode.heat
      coefficient: -0.15531
    - first: reactions.anode.activation_energy
      second: reactions.electrolyte.frequency_factor
      coefficient: -0.14866
    - first: reactions.anode.activation_energy
      second: reactions.electrolyte.activation_energy
      coefficient: -0.12999
    - first: reactions.anode.activation_energy
      second: reactions.electrolyte.heat
      coefficient: -0.11573
    - first: reactions.anode.activation_energy
      second: reactions.electrolyte.gas
      coefficient: 0.08434
    - first: reactions.anode.activation_energy
      second: vent.free_fraction
      coefficient: -0.15658
    - first: reactions.anode.heat
      second: reactions.cathode.frequency_factor
      coefficient: 0.09629
    - first: reactions.anode.heat
      second: reactions.cathode.activation_energy
      coefficient: 0.03031
    - first: reactions.anode.heat
      second: reactions.cathode.heat
      coefficient: -0.55306
    - first: reactions.anode.heat
      second: reactions.electrolyte.frequency_factor
      coefficient: -0.0308
    - first: reactions.anode.heat
      second: reactions.electrolyte.activation_energy
      coefficient: -0.02727
    - first: reactions.anode.heat
      second: reactions.electrolyte.heat
      coefficient: -0.16424
    - first: reactions.anode.heat
      second: reactions.electrolyte.gas
      coefficient: 0.02664
    - first: reactions.anode.heat
      second: vent.free_fraction
      coefficient: -0.00442
    - first: reactions.cathode.frequency_factor
      second: reactions.cathode.activation_energy
      coefficient: 0.98797
    - first: reactions.cathode.frequency_factor
      second: reactions.cathode.heat
      coefficient: -0.12276
    - first: reactions.cathode.frequency_factor
      second: reactions.electrolyte.frequency_factor
      coefficient: -0.0903
    - first: reactions.cathode.frequency_factor
      second: reactions.electrolyte.activation_energy
      coefficient: -0.07693
    - first: reactions.cathode.frequency_factor
      second: reactions.electrolyte.heat
      coefficient: -0.02521
    - first: reactions.cathode.frequency_factor
      second: reactions.electrolyte.gas
      coefficient: 0.05995
    - first: reactions.cathode.frequency_factor
      second: vent.free_fraction
      coefficient: -0.00764
    - first: reactions.cathode.activation_energy
      second: reactions.cathode.heat
      coefficient: -0.01175
    - first: reactions.cathode.activation_energy
      second: reactions.electrolyte.frequency_factor
      coefficient: -0.04528
    - first: reactions.cathode.activation_energy
      second: reactions.electrolyte.activation_energy
      coefficient: -0.03712
    - first: reactions.cathode.activation_energy
      second: reactions.electrolyte.heat
      coefficient: -0.02423
    - first: reactions.cathode.activation_energy
      second: reactions.electrolyte.gas
      coefficient: 0.03931
    - first: reactions.cathode.activation_energy
      second: vent.free_fraction
      coefficient: 0.00351
    - first: reactions.cathode.heat
      second: reactions.electrolyte.frequency_factor
      coefficient: 0.02415
    - first: reactions.cathode.heat
      second: reactions.electrolyte.activation_energy
      coefficient: 0.02034
    - first: reactions.cathode.heat
      second: reactions.electrolyte.heat
      coefficient: -0.09112
    - first: reactions.cathode.heat
      second: reactions.electrolyte.gas
      coefficient: -0.02114
    - first: reactions.cathode.heat
      second: vent.free_fraction
      coefficient: 0.01149
    - first: reactions.electrolyte.frequency_factor
      second: reactions.electrolyte.activation_energy
      coefficient: 0.99774
    - first: reactions.electrolyte.frequency_factor
      second: reactions.electrolyte.heat
      coefficient: -0.16313
    - first: reactions.electrolyte.frequency_factor
      second: reactions.electrolyte.gas
      coefficient: 0.71633
    - first: reactions.electrolyte.frequency_factor
      second: vent.free_fraction
      coefficient: 0.05774
    - first: reactions.electrolyte.activation_energy
      second: reactions.electrolyte.heat
      coefficient: -0.14358
    - first: reactions.electrolyte.activation_energy
      second: reactions.electrolyte.gas
      coefficient: 0.76035
    - first: reactions.electrolyte.activation_energy
      second: vent.free_fraction
      coefficient: 0.05437
    - first: reactions.electrolyte.heat
      second: reactions.electrolyte.gas
      coefficient: 0.06105
    - first: reactions.electrolyte.heat
      second: vent.free_fraction
      coefficient: 0.09646
    - first: reactions.electrolyte.gas
      second: vent.free_fraction
      coefficient: 0.00842
  scatter:
    - path: vent.burst_pressure
      log_sd: 0.133
    - path: reactions.cathode.frequency_factor
      log_sd: 0.197
    - path: reactions.electrolyte.frequency_factor
      log_sd: 1.355
    - path: reactions.electrolyte.heat
      relative_sd: 0.87
    - path: vent.free_fraction
      log_sd: 1.41
      below_soc: 20 %
  source: The fit's covariance, with its priors. The scatter is that between repeated tests, from 
    only two pairs for each value.
