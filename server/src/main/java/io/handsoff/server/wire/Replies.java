package io.handsoff.server.wire;

import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.loop.Controller;
import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.problem.Analysis;
import io.handsoff.solver.problem.Command;
import io.handsoff.solver.problem.Contact;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Estimate;
import io.handsoff.solver.problem.Mode;
import io.handsoff.solver.problem.Outcome;
import io.handsoff.solver.problem.Plan;
import io.handsoff.solver.problem.Plant;
import io.handsoff.solver.problem.Solution;
import io.handsoff.solver.problem.Stats;
import io.handsoff.solver.problem.ZeroInputTime;
import io.handsoff.v1.AnalyzeResponse;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Engine;
import io.handsoff.v1.Ready;
import io.handsoff.v1.SolveResponse;
import io.handsoff.v1.Vector;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** From the solver's values to encoded replies. Large ones are paid for before they are built. */
public final class Replies {
  /** Per encoded byte: a list with room to grow, the objects of a short row, and the encoding. */
  private static final long HEAP_PER_BYTE = 3;

  private static final long HEAP_PER_ROW = 144;
  private static final long OPERATIONS_PER_BYTE = 4;

  private Replies() {}

  public static byte[] solution(
      PreparedProblem problem, Solution solution, long nanos, ReplyLimit limit, Budget budget) {
    SolveResponse.Builder reply =
        SolveResponse.newBuilder()
            .setOutcome(outcome(solution.outcome()))
            .setDetail(solution.detail())
            .setAlpha(solution.alpha())
            .setStats(stats(solution.stats(), nanos));
    each(solution.trim(), reply::addTrim);
    each(solution.target(), reply::addTarget);
    solution.earliestArrival().ifPresent(reply::setEarliestArrival);
    each(solution.escapeDirection(), reply::addEscapeDirection);
    Plan plan = solution.plan();
    if (plan != null) {
      int inputs = plan.inputs().length;
      int states = plan.states().length;
      int costates = plan.costates().length;
      long size = limit.checkPlan(problem, inputs, plan.contacts().size(), states, costates);
      pay(size, (long) inputs + plan.contacts().size() + states + costates, budget);
      reply.setObjective(plan.objective()).setFuel(plan.fuel()).setViolation(plan.violation());
      plan.lowerBound().ifPresent(reply::setLowerBound);
      for (Contact contact : plan.contacts()) {
        reply.addContacts(
            io.handsoff.v1.Contact.newBuilder()
                .setConstraint(contact.constraint())
                .setStep(contact.step())
                .setMultiplier(contact.multiplier())
                .setExcess(contact.excess()));
      }
      rows(plan.inputs(), reply::addInputs);
      rows(plan.states(), reply::addStates);
      rows(plan.costates(), reply::addCostates);
    }
    return reply.build().toByteArray();
  }

  /** Pays for a command before its step is taken, since a step that was taken must be answered. */
  public static void payForCommand(long size, long rows, Budget budget) {
    pay(size, rows, budget);
  }

  public static byte[] command(Command command, String detail, long nanos) {
    io.handsoff.v1.Command.Builder reply =
        io.handsoff.v1.Command.newBuilder()
            .setStep(command.step())
            .setOutcome(outcome(command.outcome()))
            .setDetail(detail)
            .setReplanned(command.replanned())
            .setStats(stats(command.stats(), nanos));
    each(command.input(), reply::addInput);
    rows(command.lookahead(), reply::addLookahead);
    command.costToGo().ifPresent(reply::setCostToGo);
    Estimate estimate = command.estimate();
    if (estimate != null) {
      io.handsoff.v1.Estimate.Builder belief = reply.getEstimateBuilder();
      estimate.step().ifPresent(belief::setStep);
      each(estimate.state(), belief::addState);
      each(estimate.load(), belief::addLoad);
      rows(estimate.covariance(), belief::addCovariance);
    }
    return ControlResponse.newBuilder().setCommand(reply).build().toByteArray();
  }

  public static byte[] ready(Controller controller) {
    Ready.Builder reply = Ready.newBuilder().setAlpha(controller.alpha());
    each(controller.trim(), reply::addTrim);
    each(controller.target(), reply::addTarget);
    return ControlResponse.newBuilder().setReady(reply).build().toByteArray();
  }

  /** The analysis, whose encoding has at most that size. */
  public static byte[] analysis(Analysis analysis, long size, Budget budget) {
    pay(size, (4L + 2L * analysis.plants().size()) * analysis.plant().a().length, budget);
    AnalyzeResponse.Builder reply =
        AnalyzeResponse.newBuilder()
            .setPlant(plant(analysis.plant()))
            .setAlpha(analysis.alpha())
            .setTimeScale(analysis.timeScale())
            .setContraction(analysis.contraction())
            .setNorm(analysis.norm())
            .setDetail(analysis.detail());
    for (Mode mode : analysis.modes()) {
      reply.addModes(
          io.handsoff.v1.Mode.newBuilder()
              .setReal(mode.real())
              .setImaginary(mode.imaginary())
              .setAntiStable(mode.antiStable()));
    }
    analysis.plants().forEach(each -> reply.addPlants(plant(each)));
    rows(analysis.transform(), reply::addTransform);
    each(analysis.reach(), reply::addReach);
    ZeroInputTime time = analysis.zeroInputTime();
    if (time != null) {
      reply.setZeroInputTime(
          io.handsoff.v1.ZeroInputTime.newBuilder()
              .setSteps(time.steps())
              .setK0(time.k0())
              .setK1(time.k1())
              .setFeasibleHorizon(time.feasibleHorizon())
              .setCostBound(time.costBound()));
    }
    return reply.build().toByteArray();
  }

  private static io.handsoff.v1.Plant plant(Plant discrete) {
    io.handsoff.v1.Plant.Builder plant =
        io.handsoff.v1.Plant.newBuilder()
            .setTime(io.handsoff.v1.TimeDomain.TIME_DOMAIN_DISCRETE)
            .setSamplePeriod(discrete.samplePeriod());
    rows(discrete.a(), plant::addA);
    rows(discrete.b(), plant::addB);
    each(discrete.forcing(), plant::addForcing);
    return plant.build();
  }

  private static void pay(long size, long rows, Budget budget) {
    budget.spend(OPERATIONS_PER_BYTE * size);
    budget.reserve(HEAP_PER_BYTE * size + HEAP_PER_ROW * rows);
  }

  private static io.handsoff.v1.Stats stats(Stats stats, long nanos) {
    EngineKind kind = stats.engine();
    Engine engine =
        kind == null
            ? Engine.ENGINE_UNSPECIFIED
            : switch (kind) {
              case COMMONS_MATH -> Engine.ENGINE_COMMONS_MATH;
              case DUAL_SIMPLEX -> Engine.ENGINE_DUAL_SIMPLEX;
              case INTERIOR_POINT -> Engine.ENGINE_INTERIOR_POINT;
            };
    return io.handsoff.v1.Stats.newBuilder()
        .setHorizon(stats.horizon())
        .setEngine(engine)
        .addAllMethods(stats.methods())
        .setIterations(stats.iterations())
        .setSolveSeconds(nanos / 1e9)
        .build();
  }

  private static io.handsoff.v1.Outcome outcome(Outcome outcome) {
    return switch (outcome) {
      case OPTIMAL -> io.handsoff.v1.Outcome.OUTCOME_OPTIMAL;
      case FEASIBLE -> io.handsoff.v1.Outcome.OUTCOME_FEASIBLE;
      case INFEASIBLE -> io.handsoff.v1.Outcome.OUTCOME_INFEASIBLE;
      case HORIZON_TOO_SHORT -> io.handsoff.v1.Outcome.OUTCOME_HORIZON_TOO_SHORT;
      case ILL_CONDITIONED -> io.handsoff.v1.Outcome.OUTCOME_ILL_CONDITIONED;
      case OUT_OF_TIME -> io.handsoff.v1.Outcome.OUTCOME_OUT_OF_TIME;
      case CONSTRAINTS_BROKEN -> io.handsoff.v1.Outcome.OUTCOME_CONSTRAINTS_BROKEN;
    };
  }

  /** A run of equal rows, of which sparse plans mostly consist, shares one message. */
  private static void rows(double[][] matrix, Consumer<Vector> sink) {
    Vector row = Vector.getDefaultInstance();
    for (int i = 0; i < matrix.length; i++) {
      if (i == 0 || !Arrays.equals(matrix[i], matrix[i - 1])) {
        Vector.Builder next = Vector.newBuilder();
        each(matrix[i], next::addValues);
        row = next.build();
      }
      sink.accept(row);
    }
  }

  private static void each(double[] values, DoubleConsumer sink) {
    for (double value : values) {
      sink.accept(value);
    }
  }
}
