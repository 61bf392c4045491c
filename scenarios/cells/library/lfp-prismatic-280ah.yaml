name: lfp-prismatic-280ah
description: >-
  A 280 Ah LFP prismatic cell for stationary storage, of any make. It is the class, with the usual
  size and mass; add your make's tests to narrow it.
datasheet: {chemistry: lfp, format: prismatic, capacity: 280 Ah}
shape: {kind: box, width: 174 mm, height: 207 mm, thickness: 72 mm}
mass: 5.4 kg
