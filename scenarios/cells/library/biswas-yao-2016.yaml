base: peng-2016-nmc111
name: biswas-yao-2016
description: >-
  The 10 Ah NMC pouch of Biswas and Yao's 48 V pack. Its circuit is a stand-in, since the thesis
  gives its tables only as figures, and its abuse reactions are peng-2016-nmc111's.
source: Biswas and Yao, master's thesis, 2016, Tables 3.1 and 3.3 and section 5.1.
evidence:
  measured: Biswas and Yao measured the specific heat, and found that the entropic coefficient changes
    sign near 45 % SOC.
  assumed: Every table of the equivalent circuit is assumed. The resistances are those of a typical power
    cell of this size, with time constants of the orders that the thesis names. The open-circuit voltage
    has a typical shape. The entropic coefficient has the signs and peaks that the thesis gives, and a
    typical size.
  second_hand: The size, mass, capacity and voltage limits come from the maker's datasheet. They and the
    conductivities are second-hand. The abuse reactions are those of Kim et al. (2007), with Peng and
    Jiang's (2016) cathode.
shape: {kind: box, width: 141 mm, height: 162 mm, thickness: 8.7 mm}
mass: 350 g
specific_heat: 1013 J/kg/K
conductivity: {across: 0.8 W/m/K, along: 30 W/m/K}
reactions: # the loadings are given, so that they do not follow the mass
  sei: {loading: 610.4 kg/m^3}
  anode: {loading: 610.4 kg/m^3}
  cathode: {loading: 1293 kg/m^3}
  electrolyte: {loading: 406.9 kg/m^3}
valid_range: {max_charge_rate: 2} # as in the thesis's charge and discharge test
thresholds: {max_operating_temperature: 65 °C}
circuit:
  capacity: 10 Ah
  min_voltage: 2.5 V
  max_voltage: 4.3 V
  open_circuit_voltage:
    "0 %: 2.5 V; 1 %: 3.05 V; 3 %: 3.3 V; 7 %: 3.45 V; 20 %: 3.57 V; 40 %: 3.66 V; 60 %: 3.8 V;
    80 %: 3.98 V; 100 %: 4.2 V"
  resistance: 1.5 mohm
  pairs:
    - {resistance: 0.5 mohm, time_constant: 10 s}
    - {resistance: 0.8 mohm, time_constant: 100 s}
  entropic_coefficient: "0 %: -0.15 mV/K; 20 %: -0.25 mV/K; 45 %: 0 mV/K; 80 %: 0.15 mV/K; 100 %: 0.05 mV/K"
  activation_energy: 20 kJ/mol
  source: A stand-in for Figs. 5.4 and 5.6 to 5.10.
