base: kim-2007
name: xu-2015
description: >-
  The prismatic LP2770120 of Xu et al. (LiFePO₄, 16.5 Ah). It has porous electrodes, and borrows its
  abuse reactions from other cells.
source: Xu, Zhang, Wang, Jia and Yang, 2015, Table 2 and section 3.2.
evidence:
  measured: The size and the capacity are the real cell's.
  assumed: The mass and the specific heat are those of 107 electrode pairs with their pores filled, and
    no can. The emissivity and the temperatures at which events are flagged are assumed. The paper gives
    the electrodes' potentials and entropies only as figures, so other cells' stand in. The graphite's
    entropy was chosen to meet the measured temperature rises.
  second_hand: The abuse reactions are those of Kim et al. (2007), with Peng and Jiang's (2016) cathode.
shape: {kind: box, width: 70 mm, height: 116 mm, thickness: 27 mm}
mass: 348.1 g
specific_heat: 1146 J/kg/K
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
electrochemistry: xu-2015-oregan
