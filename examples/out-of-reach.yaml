# yaml-language-server: $schema=../schema/problem.schema.json
# The pendulum of saddle.yaml, fallen too far. There is no plan, and handsoff proves it.
plant:
  time: continuous
  samplePeriod: 0.01
  a: [[0, 1], [1, 0]]
  b: [0, 1]

alpha: 1
inputMax: 1

# The sum s = angle + rate obeys ds/dt = s + torque, so the torque wins only while |s| < inputMax.
# Here s = 1.01. Try a rate of -2.01, or an inputMax of 1.02: the plan then takes hundreds of steps.
state: [3, -1.99]
stateNames: [angle, rate]
inputNames: [torque]
