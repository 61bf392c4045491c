base: kim-2007
name: ozdemir-2022
description: The NCR18650B with the kinetics of Özdemir's Table 5.1, as printed. It runs away much earlier
  than the cell did in the same thesis's tests. It has no vent and no internal short.
source: Özdemir, doctoral thesis, 2022, Tables 5.1 and 5.5.
evidence:
  measured: Özdemir measured the density, the specific heat and the temperature at which the voltage is
    lost.
  assumed: The thesis does not print the reference thickness of the SEI, so it is taken as the initial
    thickness. The other temperatures at which events are flagged are assumed.
  second_hand: >-
    The thesis takes the reactions from studies of other cells, and they do not describe this one. In
    its four oven tests of charged cells, they run away 8 to 19 min too early and 27 to 29 K too cool.
mass: 46.01562 g # 2782 kg/m³
specific_heat: 750 J/kg/K
reactions:
  sei:
    loading: 1390 kg/m^3
    source: Özdemir 2022, Table 5.1
  anode:
    loading: 1390 kg/m^3
    passivation: {initial: 0.15, reference: 0.15}
    source: Özdemir 2022, Table 5.1
  cathode:
    loading: 1390 kg/m^3
    source: Özdemir 2022, Table 5.1
  electrolyte:
    loading: 500 kg/m^3
    source: Özdemir 2022, Table 5.1
thresholds:
  voltage_loss: 110 °C
