# Verdict: pass
# A cell from its datasheet. The datasheet alone is inconclusive here; with the tests it passes.
name: A supplier's NCA 18650 in a 120 °C oven
cell:
  datasheet: {chemistry: nca, format: 18650, capacity: 3.3 Ah}
  mass: 47 g
  tests:
    - passed: iec-62133-2
    - {scenario: {kind: arc}, onset_temperature: 95 degC, runaway_temperature: 190 degC}
scenario: {kind: oven, temperature: 120 degC, duration: 2 h}
