# 58 of 384 sampled cells do not pass this case, although the most reactive in a ramp do.
scenario: {kind: module, rows: 1, columns: 1, gap: 1 mm, ambient: 150 degC, initial_temperature: 25 degC, duration: 15 min}
