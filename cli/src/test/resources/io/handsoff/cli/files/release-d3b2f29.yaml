# The keys that release d3b2f29 added, as it read them. This file never changes.
parameters:
  k: 1/4
  gain: sqrt(16) * k^2
plant: {time: discrete, samplePeriod: 0.5, a: "[1 k; 0 1-k]", b: [0, gain]}
stateNames: [position, speed]
timeScale: 8
inputMax: 2
inputChangeMax: 1.5
previousInput: -1/2
stateMin: [-inf, -0.8]
stateMax: [9, inf]
statePenalty: [inf, 20]
constraints:
  - {name: supply, state: [0, 1], input: 1, min: -2.25}
  - {input: 1, max: 1, penalty: 3}
target: {outputMatrix: [[2, 0]], outputs: 1, arrivalTime: 10}
state: [3, 0]
sensors: {c: [1, 0], noise: 0.01, inputNoise: 0.02, actuatorError: 0.03, stateNoise: [0, 0.04], loadDrift: 0.05}
estimate: {state: [3, 0.1], load: 0.2, covariance: "[1 0 0; 0 2 0; 0 0 3]"}
leastInput: 0.1
loadMovesTrim: true
truth: {b: [0, 0.2], forcing: [0, -k]}
