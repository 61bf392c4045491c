name: nmc-prismatic-156ah
description: >-
  A 156 Ah NMC prismatic cell for vehicles, of any make with under 70 % nickel. It is the class, with
  an assumed size and mass; add your make's tests to narrow it.
datasheet: {chemistry: nmc, format: prismatic, capacity: 156 Ah}
shape: {kind: box, width: 148 mm, height: 102 mm, thickness: 79 mm}
mass: 2.65 kg
