# Verdict: pass
# Amiribavandpour's pack: four strings of four A123 cells in an ABS casing, with a fan.
# The gap and the casing's heat capacity are assumed, and the fan's section is fitted.
# As in the thesis, radiation is left out.
#
# For UDDS or the highway cycle, name a table of time and speed: speed: udds.csv
name: 4S4P pack on ECE-15, full fan
cell: {base: a123-26650, emissivity: 0}
scenario:
  kind: module
  rows: 4
  columns: 4
  gap: 2 mm
  casing:
    solid: {conductivity: 0.25 W/m/K, density: 1050 kg/m^3, specific_heat: 1400 J/kg/K} # ABS
    thickness: 2 mm
    clearance: 5 mm
    emissivity: 0
  convection: 4 W/m^2/K
  cell_cooling: 4 W/m^2/K
  fan: {flow: 5.4 CFM, section: 10.4 cm^2} # the fan's medium setting is 2.1 CFM
  ambient: 20 degC
  duration: 5 h
  wiring:
    series: 4
    parallel: 4
    string_length: 4
    scatter: {capacity: 1 %, resistance: 5 %}
  load: {speed: ece-15, mean_c_rate: 0.3, repeat: until_cut_off}
checks:
  - no_runaway
  - peak_temperature_below: 60 degC
  - temperature_spread_below: 5 K
