# yaml-language-server: $schema=../schema/problem.schema.json
# A chaser holds 50 m behind its target. It measures only its position, and its model lacks the drag.
parameters:
  n: sqrt(3.986004418e14 / 6.8e6^3)   # the orbit's rate, in rad/s
plant:
  time: continuous
  samplePeriod: 10
  a: "[0 0 1 0; 0 0 0 1; 3*n^2 0 0 2*n; 0 0 -2*n 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
inputMax: 0.01   # m/s^2
timeScale: 2000
target:
  state: [0, -50, 0, 0]

sensors:
  c: "[1 0 0 0; 0 1 0 0]"
  noise: 0.1            # m
  inputNoise: 1e-6      # m/s^2 of forces that come and go
  actuatorError: 0.05   # of each burn
  loadDrift: 1e-8       # m/s^2 in a step, of forces that stay
estimate:
  spread: [1, 1, 0.01, 0.01]
  loadSpread: 5e-6

# What simulate flies: thrusters that are 5% off, and drag.
truth:
  b: "[0 0; 0 0; 1.05 0; 0 0.95]"
  forcing: [0, 0, 0, -2e-6]

state: [0, -50, 0, 0]
stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [radial thrust, along-track thrust]
inputUnits: [m/s^2, m/s^2]
