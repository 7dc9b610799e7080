# yaml-language-server: $schema=../schema/problem.schema.json
# Jets keep a spacecraft pointed within 10 mrad, against a torque that its model lacks.
plant:
  time: continuous
  samplePeriod: 1
  a: [[0, 1], [0, 0]]
  b: [0, 1]
inputMax: 0.001

stateMin: [-0.01, -inf]
stateMax: [0.01, inf]
stateMargin: [0.003, 0]
target: {window: 200}

sensors:
  c: [[1, 0]]
  noise: 1e-4
  inputNoise: 2e-7
  actuatorError: 0.02
  loadDrift: 2e-8
estimate:
  spread: [1e-4, 1e-5]
  loadSpread: 8e-6
truth:
  forcing: [0, 4e-6]
  actuatorError: 0.02
  inputNoise: 2e-7
  spread: [1e-4, 1e-5]

state: [0, 0]
stateNames: [angle, rate]
stateUnits: [rad, rad/s]
inputNames: [jets]
inputUnits: [rad/s^2]
