# yaml-language-server: $schema=../schema/problem.schema.json
# A chaser closes in on a target in a circular orbit of radius 6800 km: the second example of
# Oishi, Iwata and Nagahara, "Infinite-Horizon Sparse Optimal Control".
plant:
  time: continuous
  samplePeriod: 1   # seconds for which each input is held
  # The Hill-Clohessy-Wiltshire equations. Their entries are 3 w^2 and 2 w, where w is the orbital
  # rate, 0.00112591 rad/s.
  a:
    - [0, 0, 1, 0]
    - [0, 0, 0, 1]
    - [3.8030522510431506e-6, 0, 0, 0.0022518295527690813]
    - [0, 0, -0.0022518295527690813, 0]
  b: [[0, 0], [0, 0], [1, 0], [0, 1]]

# An orbit's modes lie on the unit circle: left alone, the chaser neither arrives nor runs away.
# Alpha makes each step 5% dearer than the last, and the distance shrink faster than 1.05^-k.
# Closer to 1 spends less fuel and takes longer.
alpha: 1.05
inputMax: 1   # m/s^2, either way, for both thrusters

state: [100, 100, 0, 0]
stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [radial thrust, along-track thrust]
inputUnits: [m/s^2, m/s^2]
