# yaml-language-server: $schema=../schema/problem.schema.json
# A lander on the Moon, 500 m up and 200 m short of its pad, is to touch down at rest.
plant:
  time: continuous
  samplePeriod: 0.5
  a: "[0 0 1 0; 0 0 0 1; 0 0 0 0; 0 0 0 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
  forcing: [0, 0, 0, -1.62]   # gravity
inputMin: [-1, 0]   # m/s^2. The main engine only pushes.
inputMax: [1, 4]
stateMin: [-inf, 0, -inf, -inf]   # the ground

state: [-200, 500, 10, -20]
target:
  state: [0, 0, 0, 0]
  arrivalTime: 25

stateNames: [range, height, ground speed, climb rate]
stateUnits: [m, m, m/s, m/s]
inputNames: [side thrusters, main engine]
inputUnits: [m/s^2, m/s^2]
