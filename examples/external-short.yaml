# Verdict: fail
# No fuse, PTC or current interrupt device is modelled, so the cell heats until it loses its voltage.
name: NCR18650PF shorted through 80 mΩ at 55 °C
cell: ncr18650pf
scenario:
  kind: load
  short_resistance: 80 mohm
  ambient: 55 degC
checks:
  - no_runaway
  - peak_temperature_below: 100 degC
