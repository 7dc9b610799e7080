# yaml-language-server: $schema=../schema/problem.schema.json
# A chaser docks from behind, and may not leave the cone that its target's camera sees.
parameters:
  n: sqrt(3.986004418e14 / 6.8e6^3)   # the orbit's rate, in rad/s
  slope: tan(10 * pi/180)             # of the cone's wall
plant:
  time: continuous
  samplePeriod: 10
  a: "[0 0 1 0; 0 0 0 1; 3*n^2 0 0 2*n; 0 0 -2*n 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
inputMax: 0.05   # m/s^2
timeScale: 300

# The camera is at the origin, and the docking port is 10 m behind it.
target:
  state: [0, -10, 0, 0]
constraints:
  - {name: upper wall, state: [1, slope, 0, 0], max: 0}
  - {name: lower wall, state: [-1, slope, 0, 0], max: 0}

state: [25, -200, 0, 0]
stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [radial thrust, along-track thrust]
inputUnits: [m/s^2, m/s^2]
