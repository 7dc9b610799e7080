# yaml-language-server: $schema=../schema/problem.schema.json
# saddle.yaml in the paper's coordinates, to reproduce its horizons.
plant:
  time: continuous
  samplePeriod: 0.01
  a: [[0, 1], [1, 0]]   # modes at +1 and -1
  b: [0, 1]             # a flat list is the column of one input

alpha: 1   # no mode lies on the unit circle, so plain fuel can be minimised
inputMax: 1

# Only angle + rate grows. The plan cancels that in one burn, and the rest dies away for free.
state: [2.3, -2.6]
stateNames: [angle, rate]
inputNames: [torque]

# T changes no plan, only the horizons that the paper's two theorems give. Its columns are the
# stable direction, then the anti-stable one.
transform: [[1, 1], [-1, 1]]
