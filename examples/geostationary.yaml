# yaml-language-server: $schema=../schema/problem.schema.json
# A geostationary satellite stays within 0.05 degrees of its slot, planned a fortnight ahead.
plant:
  orbit: {semiMajorAxis: 42164e3}
period: 24   # steps in one revolution
series:   # the drift along the equator, sunlight, and the Sun's and Moon's pull on the plane
  forcing: geostationary-forces.csv
  repeats: true
inputMax: 1e-4

constraints:
  - {name: longitude, state: [0, 1, 0, 0, 0, 0], min: -36800, max: 36800}
  - {name: latitude, state: [0, 0, 1, 0, 0, 0], min: -36800, max: 36800}
target: {window: 14*24}

step: 7
state: [0, 5000, 32000, 0, 0, 0]
