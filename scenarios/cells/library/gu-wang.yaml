base: kim-2007
name: gu-wang
description: >-
  Gu and Wang's LiMn₂O₄ design: one electrode pair, 50 cm high. It has porous electrodes, and borrows
  its abuse reactions from a LiCoO₂ cell.
source: Gu and Wang, Thermal-electrochemical coupled modeling of a lithium-ion cell, Table II.
evidence:
  measured: No value was measured, because the cell exists only as a design.
  assumed: The width, the emissivity and the temperatures at which events are flagged are assumed.
  second_hand: The abuse reactions are those of Kim, Pesaran and Spotnitz (2007) for LiCoO₂.
shape: {kind: box, width: 200 mm, height: 500 mm, thickness: 0.419 mm}
mass: 82.67 g # the five layers of Table II
specific_heat: 673.6 J/kg/K
reactions: # the loadings are given, so that they do not follow the mass
  sei: {loading: 610.4 kg/m^3}
  anode: {loading: 610.4 kg/m^3}
  cathode: {loading: 1221 kg/m^3}
  electrolyte: {loading: 406.9 kg/m^3}
electrochemistry: gu-wang
