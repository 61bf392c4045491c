name: Gu and Wang's tall cell at 3C, cooled through its tabs
cell: gu-wang
scenario:
  kind: electrode_sheet
  load: {c_rate: 3}
  ambient: 25 °C
  convection: 0 W/m^2/K # the paper's side cooling is 1 W/m^2/K
  radiation: false
  tabs: {cooled: true}
  rows: 40
  coupling: coupled # or decoupled, or isothermal
  profiles: {depths_of_discharge: [15 %, 45 %, 60 %]} # the paper shows 60 %
