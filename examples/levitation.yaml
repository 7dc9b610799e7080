# yaml-language-server: $schema=../schema/problem.schema.json
# A magnet holds a steel ball in the air, and is to move it 2 mm. All values are departures from
# the point at which the model was linearised.
plant:
  time: continuous
  samplePeriod: 0.001
  a: "[0 1 0; 980 0 -2.8; 0 0 -100]"
  b: "[0; 0; 100]"

alpha: 1
inputMin: -2   # bounds need not be even
inputMax: 5

# A target must be an equilibrium: here 980 * 0.002 = 2.8 * 0.7. Trim is the input that holds the
# plant there, and is found for you if left out. Fuel counts only what departs from it.
target:
  state: [0.002, 0, 0.7]
  trim: 0.7

state: [0, 0, 0]
stateNames: [drop, speed, current]
stateUnits: [m, m/s, A]
inputNames: [drive]
