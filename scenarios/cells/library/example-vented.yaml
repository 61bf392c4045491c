base: kim-2007
name: example-vented
description: >-
  kim-2007 with a vent, ejecta and an internal short, to show how they work. It describes no
  measured cell.
source: Kim, Pesaran and Spotnitz 2007 for the reactions.
evidence:
  measured: No value was measured on a real cell for this file.
  assumed: The gas yields, the vent, the ejecta, the internal short and the temperatures at which events
    are flagged are assumed.
  second_hand: The cell's body and its reactions are those of kim-2007. The solvent's vapour pressure
    is second-hand too.
reactions:
  sei: {gas: 0.2 mmol/g}
  anode: {gas: 0.3 mmol/g}
  cathode: {gas: 2 mmol/g}
  electrolyte: {gas: 10 mmol/g}
vent:
  burst_pressure: 20 bar
  headspace: 1.6 mL
  electrolyte_mass: 4 g
  free_fraction: 20 %
  ejecta: {mass_fraction: 50 %, heat_fraction: 70 %}
short:
  trigger_temperature: 200 °C
  energy: 8 Wh
