# yaml-language-server: $schema=../schema/problem.schema.json
# A satellite stays in a box of 20 by 40 m against a drag that its model lacks, from noisy positions.
parameters:
  n: sqrt(3.986004418e14 / 6.8e6^3)   # the orbit's rate, in rad/s
plant:
  time: continuous
  samplePeriod: 60
  a: "[0 0 1 0; 0 0 0 1; 3*n^2 0 0 2*n; 0 0 -2*n 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
inputMax: 0.002

stateMin: [-10, -20, -inf, -inf]
stateMax: [10, 20, inf, inf]
stateMargin: [3, 6, 0, 0]
target: {window: 190}   # two orbits

sensors:
  c: "[1 0 0 0; 0 1 0 0]"
  noise: 0.1
  inputNoise: 1e-7
  actuatorError: 0.02
  loadDrift: 2e-8
estimate:
  spread: [0.1, 0.1, 2e-4, 2e-4]
  loadSpread: 4e-6
truth:
  forcing: [0, 0, 0, -2e-6]
  actuatorError: 0.02
  spread: [0.1, 0.1, 1e-4, 1e-4]

state: [0, 0, 0, 0]
stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [radial thrust, along-track thrust]
inputUnits: [m/s^2, m/s^2]
