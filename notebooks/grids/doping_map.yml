# Doped against undoped designs, by rate and iteration cap. Notebook 12 draws the map.
# doping_map.csv, beside this file, is the sweep.csv of: pd-gldpc sweep doping_map
version: 1
notebook: 12_does_doping_pay
vary:
  rate: [1/5, 1/3, 1/2, 2/3, 3/4]
  iterations: [6, 10, 20, none]
fixed:
  steps: 20000
  seeds: "201:212"
  comparisons: 20
  length: 6000
  frames: 200
y: gain
