name: Xu's prismatic cell at 1C
cell: xu-2015
scenario:
  kind: electrode_sheet
  load: {c_rate: 1}
  ambient: 25 °C
  convection: 0 W/m^2/K
  radiation: false
  depth_of_discharge: 100 %
  tabs: {sides: same, width: 15 mm, length: 15 mm} # or sides: opposite
  places: # x from the left edge, or on the centre line; y from the bottom
    - {x: 52.5 mm, y: 110 mm} # under the positive tab
    - {y: 58 mm}
    - {y: 6 mm}
