# yaml-language-server: $schema=../schema/problem.schema.json
# The rendezvous with real thrusters: four nozzles of unequal strength, each of which only pushes.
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
  # A column per nozzle. Opposite nozzles have opposite columns.
  b:
    - [0, 0, 0, 0]
    - [0, 0, 0, 0]
    - [1, 0, -1, 0]
    - [0, 1, 0, -1]

alpha: 1.03
inputMin: 0                   # one way only; without this line it would be -inputMax
inputMax: [1, 0.5, 0.25, 2]   # m/s^2. Opposite nozzles never fire together: that only wastes fuel

state: [12.5876, -73.1359, 0.731457, -5.54971]
stateNames: [radial, along-track, radial speed, along-track speed]
stateUnits: [m, m, m/s, m/s]
inputNames: [outward, forward, inward, backward]
inputUnits: [m/s^2, m/s^2, m/s^2, m/s^2]
