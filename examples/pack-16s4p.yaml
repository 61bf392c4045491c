# Verdict: pass
# Amiribavandpour's large pack: four 4S4P packs in series, taken as one square of 64 cells.
# The gap and the casing's heat capacity are assumed. As in the thesis, radiation is left out.
# This pass is weak evidence: the thesis simulates three times Tcrit's rise for this pack, and 60.3 °C
# on UDDS. Its 4 W/m²/K reaches every cell here, which in a closed casing it would not.
#
# For UDDS or the highway cycle, name a table of time and speed: speed: udds.csv
name: Large pack on Japanese 10-15 at 40 °C, fans failed
cell: {base: a123-26650, emissivity: 0}
scenario:
  kind: module
  rows: 8
  columns: 8
  gap: 2 mm
  casing:
    solid: {conductivity: 0.25 W/m/K, density: 1050 kg/m^3, specific_heat: 1400 J/kg/K} # ABS
    thickness: 2 mm
    clearance: 5 mm
    emissivity: 0
  convection: 4 W/m^2/K
  cell_cooling: 4 W/m^2/K
  fan: {flow: 0 CFM} # fans off; when on, the four give 21.6 CFM
  ambient: 40 degC
  duration: 5 h
  wiring:
    series: 16
    parallel: 4
    string_length: 4
    scatter: {capacity: 1 %, resistance: 5 %}
  load: {speed: japan-10-15, mean_c_rate: 0.3, repeat: until_cut_off}
checks:
  - no_runaway
  - peak_temperature_below: 60 degC
  - temperature_spread_below: 5 K
