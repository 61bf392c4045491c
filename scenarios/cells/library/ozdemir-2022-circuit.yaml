base: ncr18650b
name: ozdemir-2022-circuit
description: >-
  ncr18650b with the lumped electrical model of Özdemir's chapter 3: ohmic, activation and
  concentration overpotentials, and heat of mixing. Its voltage and its resistance are stand-ins.
source: Özdemir, doctoral thesis, 2022, Tables 3.1 and 3.2; the rest is ncr18650b.
evidence:
  measured: Özdemir measured the capacity, and fitted the entropic coefficient at 1C and 20 °C. The abuse
    reactions are those of ncr18650b, which are fitted to the thesis's oven tests.
  assumed: The thesis gives the open-circuit voltage and the variable ohmic resistance only as figures,
    so their shapes are taken from ncr18650pf. The resistance's level is fitted to the thesis's 321.87
    K after a 1.5C discharge. The entropic coefficient is one number that cools every discharge, as in
    Eq. 3.12.
  second_hand: The exchange current, the diffusion time, the conductivities and the shell are as Table
    3.1 quotes them.
conductivity: {across: 3 W/m/K, along: 28.05 W/m/K}
mandrel: {radius: 1.23 mm, solid: nylon}
shell:
  thickness: 0.4 mm
  solid: {conductivity: 0.638 W/m/K, density: 2059 kg/m^3, specific_heat: 875 J/kg/K}
circuit:
  capacity: 3.25 Ah
  min_voltage: 2.5 V
  max_voltage: 4.2 V
  open_circuit_voltage:
    "0 %: 2.5 V; 1 %: 2.94 V; 3 %: 3.17 V; 6 %: 3.3 V; 12 %: 3.37 V; 25 %: 3.52 V; 50 %: 3.67 V;
    65 %: 3.83 V; 80 %: 3.95 V; 90 %: 4.06 V; 100 %: 4.18 V"
  resistance: "0 %: 145 mohm; 10 %: 100 mohm; 20 %: 67 mohm; 50 %: 60 mohm; 100 %: 65 mohm"
  exchange_current: 0.8
  diffusion_time: 1000 s
  entropic_coefficient: 0.54 mV/K
  reference_temperature: 20 °C
