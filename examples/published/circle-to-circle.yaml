# yaml-language-server: $schema=../../schema/problem.schema.json
# A rendezvous between circular orbits, in units of the orbit, with impulses in any direction.
plant:
  time: continuous
  samplePeriod: 0.01
  a: "[0 0 1 0; 0 0 0 1; 3 0 0 2; 0 0 -2 0]"
  b: "[0 0; 0 0; 1 0; 0 1]"
  impulsive: true
inputMax: inf
groups: [[1, 2]]
state: [-1/6, -pi, 0, 0.25]
target: {state: [0, 0, 0, 0], arrivalStep: 1001}   # so that the last impulse can come at time 10
