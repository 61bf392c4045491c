base: kim-2007
name: example-vented
description: >-
  kim-2007 with a vent, ejecta and an internal short, to show how they work. It describes no
  measured cell.
source: Kim, Pesaran and Spotnitz 2007 for the reactions.
evidence:
  measured: Nothing.
  assumed: The gas yields, vent, ejecta, short and temperatures to flag.
  second_hand: The body and the reactions, as in kim-2007, and the solvent's vapour pressure.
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
