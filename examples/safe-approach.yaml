# yaml-language-server: $schema=../schema/problem.schema.json
# A passively safe approach: if the thrusters fail at any step, the chaser stays at least 20 m behind
# its target for a whole orbit.
parameters:
  n: sqrt(3.986004418e14 / 6.8e6^3)   # the orbit's rate, in rad/s
plant:
  time: continuous
  samplePeriod: 60
  a: "[0 0 1 0; 0 0 0 1; 3*n^2 0 0 2*n; 0 0 -2*n 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
inputMax: 0.005

constraints:
  - {name: stay behind, state: [0, 1, 0, 0], max: -20, coastSteps: 93}

state: [0, -600, 0, 0]
target: {state: [0, -40, 0, 0], arrivalTime: 2*3600}
stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [radial thrust, along-track thrust]
inputUnits: [m/s^2, m/s^2]
