# yaml-language-server: $schema=../schema/problem.schema.json
# A probe has strayed from a halo orbit about the Earth-Moon L2 point, on which an error grows 341
# times in each revolution of 14 days. The plant is periodic, and the plan is optimal for ever.
plant:
  time: discrete
  samplePeriod: 30588   # a fortieth of a revolution
series:   # the motion near the orbit, in the frame that turns with the Moon: a matrix for each step
  a: halo-orbit.npz#A
  b: halo-orbit.npz#B
  repeats: true
inputMax: 1e-5
timeScale: 9*86400

step: 11
state: [40e3, -80e3, 20e3, 0.1, 0, 0]
stateNames: [x, y, z, x speed, y speed, z speed]
stateUnits: [m, m, m, m/s, m/s, m/s]
inputNames: [x thrust, y thrust, z thrust]
inputUnits: [m/s^2, m/s^2, m/s^2]
