base: kim-2007
name: peng-2016-nmc111
description: kim-2007 with Peng and Jiang's NMC111 cathode. It describes no measured cell. No vent and no short.
source: Peng and Jiang 2016 for the cathode; Kim, Pesaran and Spotnitz 2007 for the rest.
evidence:
  measured: Nothing.
  assumed: The cathode's rate law and starting conversion are kim-2007's, as are the body and the temperatures to flag.
  second_hand: The cathode's kinetics, heat and loading, from a single copy. The other three reactions, as in kim-2007.
reactions:
  cathode:
    frequency_factor: 2.25e14 1/s
    activation_energy: 154 kJ/mol
    heat: 790 J/g
    loading: 1293 kg/m^3
    source: Peng and Jiang 2016, second-hand
