# yaml-language-server: $schema=../../schema/problem.schema.json
# The ATV's far approach to the space station, with impulses in any direction.
plant:
  orbit: {semiMajorAxis: 6763e3, eccentricity: 0.0052}
  samplePeriod: 10
  impulsive: true
inputMax: inf
state: [-500, -30000, 0, 0, 8.514, 0]
target: {state: [0, -100, 0, 0, 0, 0], arrivalTime: 7200}
groups: [[1, 2, 3]]
