# Written by `python -m scenarios.calibration.rigs`.
# Values are for each m² that the rig covers, in J/m²/K and W/m²/K. An uncertainty is the standard
# deviation of the natural logarithm.
film:
  source: That is fitted to NIST's tests of one silicone pad on cylindrical cells, and its 
    uncertainty is assumed. A thin foil warms a cell sooner.
  values:
    heat_capacity: 10100.0
    contact: 99.2
    losses: 20.9
  uncertainty:
    heat_capacity: 0.7
    contact: 0.7
    losses: 0.4
plate:
  source: That is fitted to prismatic cells in 28 papers (second-hand), whose plates range from thin
    sheets to blocks. Give your plate's heat capacity if you know it.
  values:
    heat_capacity: 49300.0
    contact: 279.0
    losses: 9.74
  uncertainty:
    heat_capacity: 1.32
    contact: 0.7
    losses: 0.7
