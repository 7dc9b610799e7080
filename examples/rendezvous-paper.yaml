# yaml-language-server: $schema=../schema/problem.schema.json
# rendezvous.yaml in the paper's coordinates, to reproduce its horizons.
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
stateNames: [radial, along-track, radial speed, along-track speed]   # m and m/s
inputNames: [radial thrust, along-track thrust]

# T changes no plan, only the horizons that the paper's two theorems give. This one brings A to its
# real Jordan form: [0, -0.02/(3 w), 0, -1; 1, 0, 2, 0; 0, 0, w, 0; 0, 0.01, 0, 2 w].
transform:
  - [0, -5.921111265698283, 0, -1]
  - [1, 0, 2, 0]
  - [0, 0, 0.0011259147763845406, 0]
  - [0, 0.01, 0, 0.0022518295527690813]
