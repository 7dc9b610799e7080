# yaml-language-server: $schema=../schema/problem.schema.json
# A Mars lander diverts to its pad above a glide slope, with an engine that cannot be shut off.
# A least thrust is not convex. So pay for a throttle that has a least value, and keep the thrust
# within it: the cheapest plan wastes none of it. The mass is taken as constant.
plant:
  time: continuous
  samplePeriod: 1
  a: "[0 0 0 1 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1; 0 0 0 0 0 0; 0 0 0 0 0 0; 0 0 0 0 0 0]"
  b: "[0 0 0 0; 0 0 0 0; 0 0 0 0; 1 0 0 0; 0 1 0 0; 0 0 1 0]"
  forcing: [0, 0, 0, 0, 0, -3.7114]
groups: [[east, north, up]]
inputMin: [-inf, -inf, -inf, 2.6]
inputMax: [inf, inf, inf, 7]
inputWeights: [0, 0, 0, 1]
constraints:
  - name: thrust within the throttle
    input: [0, 0, 0, -1]
    norm: [{input: [1, 0, 0, 0]}, {input: [0, 1, 0, 0]}, {input: [0, 0, 1, 0]}]
    max: 0
  - name: glide slope
    cone: {axis: [0, 0, 1, free, free, free], halfAngle: 80*pi/180}

state: [2000, 300, 1500, 60, 0, -75]
target: {state: [0, 0, 0, 0, 0, 0], arrivalTime: 70}
stateNames: [x, y, height, x speed, y speed, climb rate]
stateUnits: [m, m, m, m/s, m/s, m/s]
inputNames: [east, north, up, throttle]
inputUnits: [m/s^2, m/s^2, m/s^2, m/s^2]
