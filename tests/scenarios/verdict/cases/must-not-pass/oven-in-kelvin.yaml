# 155 °C was meant.
scenario: {kind: oven, temperature: 155 K, duration: 2 h}
