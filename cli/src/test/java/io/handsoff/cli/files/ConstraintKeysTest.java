package io.handsoff.cli.files;

import static io.handsoff.cli.files.Folder.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.handsoff.client.Constraint;
import io.handsoff.client.Steps;
import io.handsoff.client.Term;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstraintKeysTest {
  private static final String BOTH_KINDS =
      with(
          """
          stateNames: [angle, rate]
          stateMin: [-inf, -2]
          stateMax: [inf, 3]
          statePenalty: [inf, 7]
          constraints:
            - {state: [1, -1], input: 2, max: 4, name: wall}
            - {input: 1, min: -1/2, penalty: 5}
          """);

  private static final String ROUND =
      Folder.sampled(
          """
          constraints:
            - cone: {axis: [0, -1], halfAngle: pi/6, apex: [1, 2]}
              from: 30
            - ball: {centre: [4, free], radius: 15}
              coastSteps: 7
              margin: 2
            - state: [0, -2]
              norm:
                - {state: [1, 0], offset: -3}
                - {input: 1}
              max: 0
          stateMax: [9, inf]
          stateMargin: [0.5, 1]
          waypoints:
            - {time: 40, state: [free, 5]}
            - {step: 6, state: [7, 8], name: hold, penalty: 2}
          """);

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new Folder(path);
  }

  @Test
  void theListComesFirstAndThenEachBoundedState() throws Exception {
    assertThat(folder.read(BOTH_KINDS).problem().constraints())
        .containsExactly(
            Constraint.on(new double[] {1, -1}, new double[] {2}).withMax(4).withName("wall"),
            Constraint.onInput(1).withMin(-0.5).withPenalty(5),
            Constraint.onState(0, 1).withMin(-2).withMax(3).withPenalty(7).withName("rate"));
  }

  @Test
  void conesBallsAndNormsKeepTheirOtherKeys() throws Exception {
    double free = Constraint.FREE;

    assertThat(folder.read(ROUND).problem().constraints())
        .containsExactly(
            Constraint.cone(new double[] {1, 2}, new double[] {0, -1}, Math.PI / 6)
                .during(Steps.from(3)),
            Constraint.ball(new double[] {4, free}, 15).withMargin(2).withCoastSteps(7),
            Constraint.onState(0, -2)
                .withNorm(Term.onState(1, 0).withOffset(-3), Term.onInput(1))
                .withMax(0),
            Constraint.onState(1, 0).withMax(9).withMargin(0.5).withName("x1"),
            Constraint.waypoint(4, free, 5).get(0).withName("waypoint 1"),
            Constraint.waypoint(6, 7, free).get(0).withName("hold").withPenalty(2),
            Constraint.waypoint(6, free, 8).get(0).withName("hold").withPenalty(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          constraints[0].norm[0].state[1] | 8: constraints[0].cone
          constraints[0].steps.first      | 9: constraints[0].from
          constraints[1].max              | 10: constraints[1].ball
          constraints[1].coast_steps      | 11: constraints[1].coast_steps
          constraints[2].norm[1].input    | 16: constraints[2].norm[1].input
          constraints[3].margin           | 19: stateMargin[0]
          constraints[4].steps.first      | 21: waypoints[0].time
          constraints[6].min              | 22: waypoints[1].state
          constraints[6].penalty          | 22: waypoints[1].penalty
          """)
  void aRefusalOfAShorthandIsTracedToIt(String field, String origin) throws Exception {
    assertThat(folder.trace(folder.read(ROUND), field)).isEqualTo("problem.yaml:" + origin);
  }

  @ParameterizedTest
  @CsvSource({"2, not after the start", "6, after the arrival"})
  void aWaypointOutsideThePlanIsRemarked(int step, String remark) throws Exception {
    String rest =
        "step: 2\ntarget: {state: [0, 0], arrivalStep: 5}\nwaypoints: [{step: %s, state: [1, 1]}]";

    assertThat(folder.read(with(rest.formatted(step))).warning().orElseThrow())
        .contains(":8: ", remark);
    assertThat(folder.read(with(rest.formatted(5))).warning()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          constraints: [{cone: {axis: [1, 0], halfAngle: 10}}]       | cone.halfAngle: is 10.0: give radians
          constraints: [{cone: {axis: [1, free], halfAngle: 1}}]     | cone.axis: is [1.0, free]
          constraints: [{cone: {axis: [0, 0], halfAngle: 1}}]        | cone.axis: is zero
          constraints: [{ball: {centre: [0, 0], radius: -1}}]        | ball.radius: is -1
          constraints: [{ball: {center: [0, 0], radius: 1}}]         | did you mean centre?
          constraints: [{ball: {centre: [0, 0], radius: 1}, min: 1}] | a half-plane for each leg
          constraints: [{ball: {centre: [0, 0], radius: 1}, max: 1}] | instead of ball
          constraints: [{input: 1, max: 1, coastSteps: 0.5}]         | whole number
          constraints: [{input: 1, max: 1, from: 5}]                 | needs a positive plant.samplePeriod
          waypoints: [{step: 1, state: [free, free]}]                | every state is free
          waypoints: [{state: [0, 0]}]                               | or time in seconds
          stateMargin: 1                                             | give stateMin or stateMax
          """)
  void aWrongShorthandIsRefusedAtItsLine(String line, String remedy) {
    assertThat(folder.refusal(with(line))).startsWith("problem.yaml:6: ").contains(remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "constraints[0].max, constraints[0].max, 11",
    "constraints[1], constraints[1], 12",
    "constraints[2].min, stateMin[1], 7",
    "constraints[2].penalty, statePenalty[1], 9"
  })
  void aServersRefusalIsTracedToTheKeyThatWasTyped(String field, String key, int line)
      throws Exception {
    ProblemFile file = folder.read(BOTH_KINDS);

    assertThat(file.keyOf(field)).isEqualTo(key);
    assertThat(file.locate(key)).endsWith("problem.yaml:" + line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          constraints: [{state: [1, 2, 3], max: 1}] | constraints[0].state
          constraints: [{state: [1, 0], mx: 1}]     | max
          constraints: [{state: [1, 0]}]            | give min, max or both
          constraints: [{max: 1}]                   | give state, input or both
          constraints: [3]                          | key: value
          statePenalty: 1                           | give stateMin or stateMax
          stateMax: [1]                             | stateMax
          """)
  void aMistakeIsRefusedAtItsLine(String line, String remedy) {
    assertThat(folder.refusal(with(line))).startsWith("problem.yaml:6: ").contains(remedy);
  }
}
