# The presets of a heater's rig, for each m² that it covers: J/m²/K, W/m²/K and W/m²/K.
film:
  source: Its values are assumed.
  values: {heat_capacity: 6000, contact: 400, losses: 30}
  uncertainty: {heat_capacity: 0.3, contact: 0.5, losses: 0.3}
plate:
  source: Its values are assumed.
  values: {heat_capacity: 40000, contact: 400, losses: 30}
  uncertainty: {heat_capacity: 0.5, contact: 0.5, losses: 0.5}
