# yaml-language-server: $schema=../schema/problem.schema.json
# Station-keeping at the Earth-Moon L2 point. The unit of length is the distance between the two
# (384,400 km), and the unit of time is a radian of their orbit (4.35 days).
plant:
  time: continuous
  samplePeriod: 0.02   # about two hours; outputs call this unit of time a second
  # One mode runs away, one decays, and two pairs swing for ever: in the orbit's plane, and across it.
  a:
    - [0, 0, 0, 1, 0, 0]
    - [0, 0, 0, 0, 1, 0]
    - [0, 0, 0, 0, 0, 1]
    - [7.38, 0, 0, 0, 2, 0]
    - [0, -2.19, 0, -2, 0, 0]
    - [0, 0, -3.19, 0, 0, 0]
  b: [[0, 0, 0], [0, 0, 0], [0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]

alpha: 1.01   # damps the swings too; only the runaway mode limits what can be reached
inputMax: 0.01

state: [0.00103809, -0.00127257, 0.00112002, 0.00167991, -0.00479425, 0.00493359]
# For "handsoff analyze": further corners of the region in which the probe may be found. It gives
# each one's margin, and a step by which the plan from anywhere between them has ended.
states:
  - [0.001, 0, 0, 0, 0, 0]
  - [-0.001, 0, 0, 0, 0, 0]
  - [0, 0.001, 0, 0, 0, 0]
  - [0, -0.001, 0, 0, 0, 0]
stateNames: [x, y, z, x speed, y speed, z speed]
inputNames: [x thrust, y thrust, z thrust]
