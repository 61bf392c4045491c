# Written by `python -m scenarios.calibration.circuits`. Change that, not this.
base: ncr18650b
name: ncr18650pf
description: Panasonic's NCR18650PF (NCA/graphite, 2.9 Ah), with a circuit fitted to pulse tests at 
  25 °C. Its body and its abuse reactions are ncr18650b's.
source: 'The circuit: Kollmeyer, University of Wisconsin-Madison, Mendeley Data wykht8y7tg. The rest:
  ncr18650b.'
evidence:
  measured: 'These values are fitted to Kollmeyer''s five-pulse test (0.5C to 6C, discharge only) and
    C/20 discharge at 25 °C: capacity, open-circuit voltage, resistances and, roughly, the entropic coefficient.
    No abuse test of this cell was used.'
  assumed: The size, mass, specific heat, reactions, vent, short and uncertainty are those of ncr18650b,
    the same maker's NCA cell with 12 % more capacity. The resistances' activation energy is assumed,
    and they are taken to be the same in charge as in discharge.
  second_hand: The rated capacity is second-hand, as is all that is second-hand in ncr18650b.
circuit:
  rated_capacity: 2.9 Ah
  capacity: 2.8632 Ah
  min_temperature: 25 °C
  max_temperature: 27 °C
  max_current: 17.4 A
  min_voltage: 2.50 V
  max_voltage: 4.20 V
  open_circuit_voltage:
    0 %: 2.5004 V
    0.05 %: 2.5566 V
    0.14 %: 2.6408 V
    0.22 %: 2.6989 V
    0.3 %: 2.7438 V
    0.38 %: 2.7801 V
    0.46 %: 2.8106 V
    0.62 %: 2.8590 V
    0.7 %: 2.8787 V
    0.86 %: 2.9138 V
    1.02 %: 2.9446 V
    1.18 %: 2.9715 V
    1.42 %: 3.0073 V
    1.75 %: 3.0495 V
    2.15 %: 3.0930 V
    2.39 %: 3.1159 V
    2.71 %: 3.1434 V
    3.2 %: 3.1799 V
    3.92 %: 3.2254 V
    4.41 %: 3.2508 V
    5.14 %: 3.2801 V
    5.54 %: 3.2934 V
    6.27 %: 3.3087 V
    7.47 %: 3.3294 V
    11.51 %: 3.3642 V
    13.45 %: 3.3779 V
    15.46 %: 3.4094 V
    19.41 %: 3.4604 V
    22.88 %: 3.4985 V
    25.19 %: 3.5216 V
    27.16 %: 3.5341 V
    28.93 %: 3.5482 V
    31.19 %: 3.5556 V
    34.9 %: 3.5799 V
    37.24 %: 3.5900 V
    46.84 %: 3.6439 V
    49.99 %: 3.6664 V
    50.78 %: 3.6720 V
    51.76 %: 3.6834 V
    54.72 %: 3.7234 V
    56.69 %: 3.7347 V
    58.62 %: 3.7589 V
    60.63 %: 3.7791 V
    64.56 %: 3.8290 V
    66.45 %: 3.8412 V
    68.46 %: 3.8508 V
    75.32 %: 3.9158 V
    76.45 %: 3.9252 V
    78.3 %: 3.9310 V
    79.11 %: 3.9389 V
    82.01 %: 3.9716 V
    86.22 %: 4.0260 V
    88.19 %: 4.0378 V
    90.89 %: 4.0689 V
    92.13 %: 4.0809 V
    94.09 %: 4.0958 V
    95.89 %: 4.1140 V
    99.03 %: 4.1544 V
    99.68 %: 4.1663 V
    100 %: 4.1763 V
  resistance:
    3.53 %: 14.52 mohm
    3.92 %: 14.52 mohm
    8.81 %: 17.8 mohm
    13.56 %: 19.19 mohm
    18.16 %: 19.11 mohm
    23.19 %: 19.06 mohm
    28.23 %: 18.75 mohm
    38.33 %: 18.44 mohm
    48.44 %: 18.22 mohm
    58.54 %: 18.55 mohm
    68.63 %: 18.5 mohm
    78.72 %: 18.98 mohm
    88.82 %: 19.61 mohm
    93.86 %: 20.2 mohm
    98.89 %: 21.7 mohm
    100 %: 21.7 mohm
  pairs:
    - resistance:
        3.53 %: 28 mohm
        3.92 %: 28 mohm
        8.81 %: 28.09 mohm
        13.56 %: 22.87 mohm
        18.16 %: 17.32 mohm
        23.19 %: 14.08 mohm
        28.23 %: 12.65 mohm
        38.33 %: 11.48 mohm
        48.44 %: 11.04 mohm
        58.54 %: 11.05 mohm
        68.63 %: 11.33 mohm
        78.72 %: 11.55 mohm
        88.82 %: 11.9 mohm
        93.86 %: 12.6 mohm
        98.89 %: 14.92 mohm
        100 %: 14.92 mohm
      time_constant: 0.151 s
    - resistance:
        3.53 %: 74.05 mohm
        3.92 %: 74.05 mohm
        8.81 %: 37.51 mohm
        13.56 %: 9.27 mohm
        18.16 %: 1.206 mohm
        23.19 %: 0 mohm
        28.23 %: 0.1662 mohm
        38.33 %: 0.1364 mohm
        48.44 %: 0.3336 mohm
        58.54 %: 0.5617 mohm
        68.63 %: 0.6003 mohm
        78.72 %: 0.152 mohm
        88.82 %: 0 mohm
        93.86 %: 0 mohm
        98.89 %: 0 mohm
        100 %: 0 mohm
      time_constant: 1.51 s
    - resistance:
        3.53 %: 49.07 mohm
        3.92 %: 49.07 mohm
        8.81 %: 8.433 mohm
        13.56 %: 2.601 mohm
        18.16 %: 4.799 mohm
        23.19 %: 5.045 mohm
        28.23 %: 4.838 mohm
        38.33 %: 4.95 mohm
        48.44 %: 4.932 mohm
        58.54 %: 3.823 mohm
        68.63 %: 4.636 mohm
        78.72 %: 5.93 mohm
        88.82 %: 6.737 mohm
        93.86 %: 6.65 mohm
        98.89 %: 6.55 mohm
        100 %: 6.55 mohm
      time_constant: 7.03 s
    - resistance:
        3.53 %: 51.09 mohm
        3.92 %: 51.09 mohm
        8.81 %: 43.6 mohm
        13.56 %: 23.12 mohm
        18.16 %: 25.45 mohm
        23.19 %: 24.64 mohm
        28.23 %: 26.73 mohm
        38.33 %: 23.93 mohm
        48.44 %: 20.15 mohm
        58.54 %: 36.99 mohm
        68.63 %: 39.75 mohm
        78.72 %: 33.87 mohm
        88.82 %: 25.54 mohm
        93.86 %: 20.86 mohm
        98.89 %: 21.26 mohm
        100 %: 21.26 mohm
      time_constant: 70.3 s
  reference_temperature: 25.8 °C
  activation_energy: 20 kJ/mol
  entropic_coefficient:
    3.53 %: -0.233 mV/K
    17.31 %: -0.031 mV/K
    31.09 %: -0.291 mV/K
    44.88 %: 0.094 mV/K
    58.66 %: 0.343 mV/K
    72.44 %: 0.035 mV/K
    86.22 %: -0.239 mV/K
    100 %: 0.384 mV/K
