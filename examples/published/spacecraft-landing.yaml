# yaml-language-server: $schema=../../schema/problem.schema.json
# Boyd's spacecraft landing: a mass of 10 with one engine, inside a glide slope.
plant:
  time: continuous
  samplePeriod: 1
  a: "[0 0 0 1 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1; 0 0 0 0 0 0; 0 0 0 0 0 0; 0 0 0 0 0 0]"
  b: "[0 0 0; 0 0 0; 0 0 0; 0.1 0 0; 0 0.1 0; 0 0 0.1]"
  forcing: [0, 0, 0, 0, 0, -0.1]
inputMax: 10
groups: [[1, 2, 3]]
constraints:
  - name: glide slope
    state: [0, 0, -2, 0, 0, 0]
    norm: [{state: [1, 0, 0, 0, 0, 0]}, {state: [0, 1, 0, 0, 0, 0]}]
    max: 0
state: [50, 50, 100, -10, 0, -10]
target: {state: [0, 0, 0, 0, 0, 0], arrivalStep: 35}
