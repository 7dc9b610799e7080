# yaml-language-server: $schema=../schema/problem.schema.json
# A chaser 2 km behind its target, on an orbit of eccentricity 0.1. It cannot fire in eclipse, must
# stop at a hold point 500 m out, and then closes in to 30 m inside a cone.
plant:
  orbit: {semiMajorAxis: 7.6e6, eccentricity: 0.1, trueAnomaly: 0.5}
  samplePeriod: 30
inputMax: 0.02
groups: [[1, 2, 3]]   # one engine, which can point anywhere

state: [100, -2000, 40, 0, -0.1, 0]
target: {state: [0, -30, 0, 0, 0, 0], arrivalTime: 9900}
phases:
  - {name: eclipse, from: 1200, until: 3300, inputMax: 0}
waypoints:
  - {name: hold point, time: 7800, state: [0, -500, 0, 0, 0, 0]}
constraints:
  - name: approach cone
    cone: {axis: [0, -1, 0, free, free, free], halfAngle: 10*pi/180}
    from: 7830
    margin: 2

# For simulate. Only positions are measured, and the flight is on the two-body equations.
sensors:
  c: "[1 0 0 0 0 0; 0 1 0 0 0 0; 0 0 1 0 0 0]"
  noise: 0.1
  inputNoise: 2e-6   # covers what the linear model lacks at 2 km
  actuatorError: 0.01
estimate:
  spread: [1, 1, 1, 0.01, 0.01, 0.01]
truth:
  nonlinear: true
  actuatorError: 0.01
  spread: [1, 1, 1, 0.01, 0.01, 0.01]
