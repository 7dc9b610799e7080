# yaml-language-server: $schema=../schema/problem.schema.json
# An upright pendulum in natural units: the first example of Oishi, Iwata and Nagahara,
# "Infinite-Horizon Sparse Optimal Control".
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
