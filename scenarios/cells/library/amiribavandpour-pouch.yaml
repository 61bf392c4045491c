base: kim-2007
name: amiribavandpour-pouch
description: >-
  The pouch cell of Amiribavandpour's chapter 5 (NMC, 3.6 Ah). It has porous electrodes, and borrows
  its abuse reactions from other cells.
source: Amiribavandpour, doctoral thesis, 2017, section 5-3.
evidence:
  measured: The mass and the capacity are the real cell's.
  assumed: The shape, the specific heat, the emissivity and the temperatures at which events are flagged
    are assumed.
  second_hand: The abuse reactions are those of Kim et al. (2007), with Peng and Jiang's (2016) cathode.
shape: {kind: box, width: 64 mm, height: 70 mm, thickness: 4.5 mm}
mass: 44 g
specific_heat: 1000 J/kg/K
reactions: # the loadings are given, so that they do not follow the mass
  sei: {loading: 610.4 kg/m^3}
  anode: {loading: 610.4 kg/m^3}
  electrolyte: {loading: 406.9 kg/m^3}
  cathode:
    frequency_factor: 2.25e14 1/s
    activation_energy: 154 kJ/mol
    heat: 790 J/g
    loading: 1293 kg/m^3
    source: Peng and Jiang 2016, for NMC111, second-hand
electrochemistry: amiribavandpour-pouch
