name: kim-2007
description: A LiCoO₂/graphite 18650 with the four reactions of Kim, Pesaran and Spotnitz, as published.
  It has no vent and no internal short.
source: Kim, Pesaran and Spotnitz, J. Power Sources 170 (2007) 476.
evidence:
  measured: No value was measured on a real cell for this file.
  assumed: The temperatures at which events are flagged are assumed.
  second_hand: All other values come from secondary sources that quote the paper. Three of them agree
    on the kinetics, and some give a heat capacity 30 % higher.
shape: {kind: cylinder, diameter: 18 mm, height: 65 mm}
mass: 42.67445 g # 2580 kg/m³
specific_heat: 830 J/kg/K
emissivity: 0.8
reactions:
  - name: sei
    frequency_factor: 1.667e15 1/s
    activation_energy: 135.08 kJ/mol
    heat: 257 J/g
    loading: 610.4 kg/m^3
    initial_amount: 0.15
    source: Kim et al. 2007, second-hand
  - name: anode
    frequency_factor: 2.5e13 1/s
    activation_energy: 135.08 kJ/mol
    heat: 1714 J/g
    loading: 610.4 kg/m^3
    initial_amount: 0.75
    passivation: {initial: 0.033, reference: 0.033}
    source: Kim et al. 2007, second-hand
  - name: cathode
    frequency_factor: 6.667e13 1/s
    activation_energy: 139.6 kJ/mol
    heat: 314 J/g
    loading: 1221 kg/m^3
    initial_amount: 0.96
    autocatalytic_order: 1
    source: Kim et al. 2007, second-hand
  - name: electrolyte
    frequency_factor: 5.14e25 1/s
    activation_energy: 274 kJ/mol
    heat: 155 J/g
    loading: 406.9 kg/m^3
    source: Kim et al. 2007, second-hand
thresholds:
  max_operating_temperature: 60 °C
  separator_melt: 130 °C
