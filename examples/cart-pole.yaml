# yaml-language-server: $schema=../schema/problem.schema.json
# A pole balanced on a cart, linearised about upright.
plant:
  time: continuous
  samplePeriod: 0.02
  # Text after | may be pasted from MATLAB or NumPy.
  a: |
    [0   0                   1  0
     0   0                   0  1
     0  -2.0532558139534873  0  0
     0  17.794883720930226   0  0]
  b: "[0; 0; 0.9302325581395348; -1.3953488372093017]"

# The pole falls by itself, but the cart only drifts: its two modes lie on the unit circle. An alpha
# above 1 has the plan bring the cart home as well.
alpha: 1.02
inputMax: 10   # N

state: [0.0760978, -0.202743, -0.103384, -0.467858]
stateNames: [position, angle, speed, angular rate]
stateUnits: [m, rad, m/s, rad/s]
inputNames: [force]
inputUnits: [N]
