# yaml-language-server: $schema=../schema/problem.schema.json
# A chaser a kilometre behind its target must be at rest 30 m behind it in 45 minutes.
parameters:
  n: sqrt(3.986004418e14 / 6.8e6^3)   # the orbit's rate, in rad/s
plant:
  time: continuous
  samplePeriod: 10
  a: "[0 0 1 0; 0 0 0 1; 3*n^2 0 0 2*n; 0 0 -2*n 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
inputMax: 0.01   # m/s^2

state: [-100, -1000, 0, 1.5*n*100]   # on a circular orbit 100 m lower
target:
  state: [0, -30, 0, 0]
  arrivalTime: 45*60

stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [radial thrust, along-track thrust]
inputUnits: [m/s^2, m/s^2]
