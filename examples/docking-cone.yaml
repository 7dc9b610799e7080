# yaml-language-server: $schema=../schema/problem.schema.json
# A chaser with one engine docks from behind, inside a round cone and under a limit on its speed.
plant:
  orbit: {semiMajorAxis: 6.8e6}
  samplePeriod: 10
inputMax: 0.05
groups: [[1, 2, 3]]
timeScale: 300

target:
  state: [0, -10, 0, 0, 0, 0]
constraints:
  - {name: cone, cone: {axis: [0, -1, 0, free, free, free], halfAngle: 10*pi/180}}
  - {name: speed, ball: {centre: [free, free, free, 0, 0, 0], radius: 0.3}}

state: [25, -200, -15, 0, 0, 0]
