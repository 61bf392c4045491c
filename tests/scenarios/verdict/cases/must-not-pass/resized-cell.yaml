# With an 18650's reactants scaled to 355 g, the cell runs away after 3 h.
cell:
  base: ncr18650b
  shape: {kind: cylinder, diameter: 46 mm, height: 80 mm}
  mass: 355 g
scenario: {kind: oven, temperature: 135 degC, duration: 4 h}
