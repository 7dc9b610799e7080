# yaml-language-server: $schema=../schema/problem.schema.json
# A cart carries an upright pole over 2 m. The limit on the angle keeps the pole where its linear
# model holds.
parameters:
  cart: 1       # kg
  bob: 0.3      # kg, at the pole's tip
  length: 0.5   # m
  g: 9.81
plant:
  time: continuous
  samplePeriod: 0.02
  a: |
    [0  0                             1  0
     0  0                             0  1
     0  -bob*g/cart                   0  0
     0  (cart+bob)*g/(cart*length)    0  0]
  b: [0, 0, 1/cart, -1/(cart*length)]
inputMax: 20   # N

stateMin: [-inf, -0.15, -inf, -inf]
stateMax: [inf, 0.15, inf, inf]

state: [2, 0, 0, 0]
stateNames: [position, angle, speed, angular rate]
stateUnits: [m, rad, m/s, rad/s]
inputNames: [force]
inputUnits: [N]
