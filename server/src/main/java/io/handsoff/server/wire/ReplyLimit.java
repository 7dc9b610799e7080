package io.handsoff.server.wire;

import com.google.protobuf.CodedOutputStream;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.HorizonRule;
import io.handsoff.solver.problem.InvalidRequestException;
import io.handsoff.solver.problem.LoopSettings;
import io.handsoff.solver.problem.Options;

/** Refuses a request whose reply would not fit in a message, and names the field to lower. */
public record ReplyLimit(int bytes) {
  /** The numbers, outcome and detail of a reply, with room to spare. */
  private static final long FIXED_BYTES = 2048;

  /** Before solving: the parts of the reply that the request fixes. */
  public void checkSolve(PreparedProblem problem, Options options, Extras extras) {
    boolean fixed = options.rule() == HorizonRule.FIXED || options.rule() == HorizonRule.FULL_STATE;
    long costates = fixed && extras.costates() ? options.horizon() : 0;
    checkPlan(problem, 0, 0, extras.predictSteps(), costates);
  }

  /** Before a stream opens: its commands, which are all of one size. Returns a bound on that. */
  public long checkCommands(PreparedProblem problem, LoopSettings loop) {
    int estimated =
        loop.sensors() == null ? 0 : problem.states() + loop.sensors().loadDrift().length;
    long estimate = check("sensors", rows(estimated + 2L, estimated), "use a smaller plant");
    return check(
        "lookahead",
        estimate + rows(loop.lookahead() + 1, problem.inputs()),
        "ask for fewer steps");
  }

  /** Before analyzing. Returns a bound on the reply's size. */
  public long checkAnalysis(PreparedProblem problem, int states, long plantSteps) {
    int n = problem.states();
    // A and T, B, the modes, and the reach of each state.
    long size = rows(2L * n + 1, n) + rows(n, problem.inputs()) + rows(n, 3) + rows(1, states);
    check("problem.plant", size, "analyze a smaller plant");
    return check(
        "plant_steps",
        size + plantSteps * (rows(n + 1L, n) + rows(n, problem.inputs()) + 16),
        "ask for fewer steps at a time");
  }

  /** Returns a bound on the size of a reply with those numbers of rows. */
  long checkPlan(PreparedProblem problem, long inputs, long contacts, long states, long costates) {
    long size = rows(inputs + 1, problem.inputs()) + rows(2, problem.states()) + rows(contacts, 4);
    check("options.horizon", size, "sample less often, raise alpha or cap the horizon");
    size += rows(states, problem.states());
    check("predict_steps", size, "ask for fewer steps");
    size += rows(costates, problem.states());
    return check("want_costates", size, "leave the costates out");
  }

  /** The encoded size of that many vectors. */
  private static long rows(long count, int width) {
    int values = Double.BYTES * width;
    int row = 1 + CodedOutputStream.computeUInt32SizeNoTag(values) + values;
    return count * (1 + CodedOutputStream.computeUInt32SizeNoTag(row) + row);
  }

  private long check(String field, long size, String remedy) {
    if (size + FIXED_BYTES > bytes) {
      throw new InvalidRequestException(
          field,
          "makes a reply of about %d bytes, and a message may have %d; %s"
              .formatted(size + FIXED_BYTES, bytes, remedy));
    }
    return size;
  }
}
