# 2 W warm the cell to about 60 °C.
scenario: {kind: heater, power: 2 W, duration: 2 h}
