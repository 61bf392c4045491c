base: kim-2007
name: peng-2016-lfp
description: This is kim-2007 with Peng and Jiang's LiFePO₄ cathode. It describes no measured cell. It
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
    frequency_factor: 2.0e8 1/s
    activation_energy: 103 kJ/mol
    heat: 194.7 J/g
    loading: 960 kg/m^3
    source: Peng and Jiang 2016, second-hand
