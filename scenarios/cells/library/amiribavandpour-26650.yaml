base: kim-2007
name: amiribavandpour-26650
description: >-
  The A123 26650 of Amiribavandpour's chapters 3 and 4 (LiFePO₄, 2.3 Ah). It has porous electrodes,
  and borrows its abuse reactions from other cells.
source: Amiribavandpour, doctoral thesis, 2017, Table 3-2.
evidence:
  measured: The size and the capacity are the real cell's.
  assumed: The mass, the specific heat, the emissivity and the temperatures at which events are flagged
    are assumed.
  second_hand: The abuse reactions are those of Kim et al. (2007), with Peng and Jiang's (2016) cathode.
shape: {kind: cylinder, diameter: 26 mm, height: 65 mm}
mass: 70 g
specific_heat: 1000 J/kg/K
reactions: # the loadings are given, so that they do not follow the mass
  sei: {loading: 610.4 kg/m^3}
  anode: {loading: 610.4 kg/m^3}
  electrolyte: {loading: 406.9 kg/m^3}
  cathode:
    frequency_factor: 2.0e8 1/s
    activation_energy: 103 kJ/mol
    heat: 194.7 J/g
    loading: 960 kg/m^3
    source: Peng and Jiang 2016, for LiFePO₄, second-hand
electrochemistry: amiribavandpour-26650
