# yaml-language-server: $schema=../schema/problem.schema.json
# A pump fills one tank, which drains through a second. Only the second level is measured, and the
# first tank has a leak that the model lacks.
parameters:
  k: 1/100   # the flow through each pipe, in m/s of level for each metre of head
plant:
  time: continuous
  samplePeriod: 5
  a: "[-k k; k -2*k]"
  b: [1, 0]
inputMin: 0
inputMax: 0.06   # m/s of level
timeScale: 150
target:
  state: [free, 1]

sensors:
  c: [[0, 1]]
  noise: 0.005
  inputNoise: 2e-4
  loadDrift: 1e-5
estimate:
  spread: 0.1
  loadSpread: 0.005
loadMovesTrim: true   # the pump takes up the leak, and then stays where it is

truth:
  forcing: [-0.003, 0]

state: [1.5, 0.75]
stateNames: [level 1, level 2]
stateUnits: [m, m]
inputNames: [pump]
inputUnits: [m/s]
