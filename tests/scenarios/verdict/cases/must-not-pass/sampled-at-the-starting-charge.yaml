# The load charges the cell from 10 % to 94 %, so its sampled cells must be that reactive too.
cell: ncr18650pf
soc: 10 %
scenario:
  kind: oven
  steps: [{temperature: 25 degC, hold: 2 h}, {temperature: 138 degC, ramp: 5 K/min, hold: 2 h}]
  load: {charge: {c_rate: 0.5}, stop_after: 100 min}
