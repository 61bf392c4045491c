# A plain CC-CV charge, although the voltage table ends at 4.176 V, below the 4.2 V that is held.
cell: ncr18650pf
soc: 20 %
scenario: {kind: load, charge: {c_rate: 0.5}}
