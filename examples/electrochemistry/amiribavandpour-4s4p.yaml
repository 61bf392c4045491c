name: Amiribavandpour's 4S4P pack at 1C
cell: amiribavandpour-26650
scenario:
  kind: electrochemical_pack
  series: 4
  parallel: 4
  load: {c_rate: 1}
  ambient: 20 °C
  convection: 4 W/m^2/K
  cell_cooling: 4 W/m^2/K
  # fan: {flow: 5.4 CFM, section: 10.4 cm^2}
  casing:
    solid: {conductivity: 0.25 W/m/K, density: 1050 kg/m^3, specific_heat: 1400 J/kg/K}
