# The keys, spellings and forms of a matrix that the examples do not use.
plant:
  Time: discrete
  sample_period: 0.5
  A: "[1.1 0.2; 0 0.5]"
  B: "array([[1. , 0.5], [0. , 1. ]])"
input_max: [1, inf]
input_min: [-0.5, -1]
inputWeights: [1, 3]
alpha: 1.01
target:
  state: [-1, 0]
  trim: [0.1, 0]
state: [2, 1]
states: |
  [1 0     % corners
   0 1]
