# A map of safe oven temperatures and times. The cooling shows whether the cell runs away later.
name: Oven temperature against exposure time
case:
  cell: kim-2007
  scenario: {kind: oven, temperature: 150 degC, duration: 1 h, cooling: {hold: 1 h}}
sweep:
  scenario.duration: {from: 5 min, to: 600 min, points: 60, spacing: log}
  scenario.temperature: {from: 120 degC, to: 260 degC, points: 71}
