name: example-pouch
description: >-
  A 60 g pouch cell with one reaction and a conductivity, to show how stacks work. It describes no
  measured cell.
source: >-
  The size, the reaction and the conductivity across are those of the three-cell example of
  Sandia's LIM1TR. The conductivity along and the emissivity are assumed.
shape: {kind: box, width: 120 mm, height: 40 mm, thickness: 7 mm}
mass: 60.48 g
specific_heat: 800 J/kg/K
conductivity: {across: 0.5 W/m/K, along: 20 W/m/K}
emissivity: 0.3
reactions:
  - name: decomposition
    frequency_factor: 1e9 1/s
    activation_energy: 110 kJ/mol
    heat: 1440 J/g
    loading: 630 kg/m^3
    source: The example of Sandia's LIM1TR
evidence:
  assumed: The conductivity along the layers and the emissivity are assumed.
  second_hand: The size, the reaction and the conductivity across the layers come from an example for
    another simulation code.
