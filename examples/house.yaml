# yaml-language-server: $schema=../schema/problem.schema.json
# A heater keeps a house warm through three days of weather, and stores heat in the walls before
# power becomes dear. The fuel is the bill.
plant:
  time: continuous
  samplePeriod: 900
  a: [[-0.56/3600, 0.5/3600], [0.08/3600, -0.092/3600]]
  b: [0.5/3600, 0]
period: 96   # a day
series: {forcing: house-weather.csv}   # what the air outside adds to each state, in K/s

inputMin: 0
inputMax: 9
inputWeights: 0.12/4   # the price of a kW for a quarter of an hour
phases:
  - {name: morning tariff, from: 7*3600, until: 10*3600, repeats: true, inputWeights: 0.30/4}
  - {name: evening tariff, from: 17*3600, until: 21*3600, repeats: true, inputWeights: 0.45/4}

stateMin: [16, -inf]
stateMax: [24, inf]
constraints:
  - {name: occupied, state: [1, 0], min: 20, from: 7*3600, until: 22*3600, repeats: true}

step: 8   # two o'clock at night
state: [19, 18]
target: {state: [free, free], arrivalTime: 70*3600}
stateNames: [air, walls]
stateUnits: [°C, °C]
inputNames: [heater]
inputUnits: [kW]
