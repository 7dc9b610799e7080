# The keys that this release added, in the spellings that its examples do not use.
parameters: {g: 0.2}
plant: {time: continuous, sample_period: 0.5, a: "[0 1; 0 0]", b: "[0; 1]", forcing: [0, -g]}
input_max: 1
input_change_max: 0.4
previous_input: [0.2]
time_scale: 3
state_min: [-inf, -0.6]
state_max: [inf, inf]
state_penalty: 50
constraints:
  - {name: supply, state: [0, 0.1], input: [1], min: -0.5, max: 0.9}
target: {output_matrix: "[1 0]", outputs: [1]}
state: [4, 0]
