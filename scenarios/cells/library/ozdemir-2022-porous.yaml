base: ozdemir-2022
name: ozdemir-2022-porous
description: >-
  The NCR18650B of Özdemir's chapter 4, with porous electrodes, and the abuse reactions of Table 5.1
  as printed.
source: Özdemir, doctoral thesis, 2022, chapter 4 and Table 5.1.
emissivity: 0.6 # Table 4.3
electrochemistry: ozdemir-2022
evidence:
  measured: Özdemir measured the size, the mandrel's radius, the density, the specific heat and the temperature
    at which the voltage is lost.
  assumed: The shell's thickness is assumed to be one of the three in Table 4.1. The other temperatures
    at which events are flagged are assumed.
  second_hand: >-
    The thesis takes the reactions and the layers' values from other studies. The reactions do not
    describe this cell: in the thesis's oven tests of charged cells, they run away far too early.
conductivity: # Tables 4.3 and 4.6
  layers:
    - {name: copper, thickness: 10 um, conductivity: 398 W/m/K}
    - {name: negative, thickness: 205 um, conductivity: 1.04 W/m/K}
    - {name: separator, thickness: 10 um, conductivity: 0.3344 W/m/K}
    - {name: positive, thickness: 158 um, conductivity: 5 W/m/K}
    - {name: aluminium, thickness: 15 um, conductivity: 238 W/m/K}
mandrel: {radius: 1.23 mm, solid: nickel}
shell:
  thickness: 0.24 mm
  solid: {conductivity: 0.638 W/m/K, density: 2059 kg/m^3, specific_heat: 875 J/kg/K}
