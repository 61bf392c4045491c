base: kim-2007
name: peng-2016-nmc111
description: This is kim-2007 with Peng and Jiang's NMC111 cathode. It describes no measured cell. It
  has no vent and no internal short.
source: Peng and Jiang 2016 for the cathode; Kim, Pesaran and Spotnitz 2007 for the rest.
evidence:
  measured: No value was measured on a real cell for this file.
  assumed: The cathode's rate law and starting conversion are assumed to be those of kim-2007, as are
    the cell's body and the temperatures at which events are flagged.
  second_hand: The cathode's kinetics, heat and loading come from a single secondary source. The other
    three reactions are those of kim-2007.
reactions:
  cathode:
    frequency_factor: 2.25e14 1/s
    activation_energy: 154 kJ/mol
    heat: 790 J/g
    loading: 1293 kg/m^3
    source: Peng and Jiang 2016, second-hand
