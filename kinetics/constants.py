"""The constants of nature, and those that the solvers share, in SI."""

GAS_CONSTANT = 8.314462618
STEFAN_BOLTZMANN = 5.670374419e-8
FARADAY = 96485.33212
GRAVITY = 9.80665
ATMOSPHERE = 101_325.0
ZERO_CELSIUS = 273.15
ROOM_TEMPERATURE = 298.15
AIR_PRANDTL = 0.7  # within 3 % from 250 to 1000 K

# The rate at which a calorimeter first sees an exotherm: 0.02 K/min.
SELF_HEATING_ONSET = 0.02 / 60
# The least time for which a run is followed past its end, s.
LOOK_AHEAD = 7200.0
# How quickly a steered heater makes up a lag behind its ramp, s.
STEERING_TIME = 10.0
