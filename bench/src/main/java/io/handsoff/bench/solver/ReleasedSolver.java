package io.handsoff.bench.solver;

import io.handsoff.bench.Release;
import io.handsoff.bench.solver.Attempt.Verdict;
import io.handsoff.solver.PreparedProblem;
import io.handsoff.solver.problem.EngineKind;
import io.handsoff.solver.problem.Extras;
import io.handsoff.solver.problem.Options;
import io.handsoff.solver.problem.Problem;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The solver of the released commit, in a class loader of its own within this JVM. */
final class ReleasedSolver {
  private final Method prepare;
  private final Method solve;
  private final Object limits;
  private final Object budget;

  ReleasedSolver(Release release) {
    try {
      URL[] jar = {release.jar().toUri().toURL()};
      Class<?> type =
          new URLClassLoader(jar, ClassLoader.getPlatformClassLoader())
              .loadClass(PreparedProblem.class.getName());
      prepare = method(type, "of", 3);
      solve = method(type, "solve", 4);
      limits = prepare.getParameterTypes()[1].getField("DEFAULT").get(null);
      budget = prepare.getParameterTypes()[2].getField("UNLIMITED").get(null);
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(release.jar() + " does not hold the released solver", e);
    }
  }

  /** Its PreparedProblem. */
  Object prepare(Problem problem) {
    return call(prepare, null, older(problem, prepare.getParameterTypes()[0]), limits, budget);
  }

  /** Its dual-simplex engine on a case. */
  Contender contender(Case given, Judge judge) {
    return contender(prepare(given.problem()), given, judge);
  }

  /** The same on a problem that it has prepared. */
  Contender contender(Object prepared, Case given, Judge judge) {
    Class<?>[] types = solve.getParameterTypes();
    Object[] arguments = {
      given.state(),
      older(Options.of(EngineKind.DUAL_SIMPLEX), types[1]),
      older(Extras.NONE, types[2]),
      budget
    };
    Method plan = method(solve.getReturnType(), "plan", 0);
    Method inputs = method(plan.getReturnType(), "inputs", 0);
    AtomicReference<double[][]> accepted = new AtomicReference<>();
    return limit -> {
      long start = System.nanoTime();
      Object solution = call(solve, prepared, arguments);
      long nanos = System.nanoTime() - start;
      double[][] answer = (double[][]) call(inputs, call(plan, solution));
      boolean right = Arrays.deepEquals(answer, accepted.get()) || judge.accepts(answer);
      accepted.set(right ? answer : null);
      return new Attempt(nanos, Verdict.of(right));
    };
  }

  /** One of today's records or enums as the release's, whose components have the same names. */
  private static @Nullable Object older(@Nullable Object value, Class<?> type) {
    try {
      if (value instanceof Enum<?> constant) {
        return type.getField(constant.name()).get(null);
      }
      if (!(value instanceof Record)) {
        return value;
      }
      RecordComponent[] components = type.getRecordComponents();
      @Nullable Object[] parts = new Object[components.length];
      for (int n = 0; n < parts.length; n++) {
        Object part = value.getClass().getMethod(components[n].getName()).invoke(value);
        parts[n] = older(part, components[n].getType());
      }
      Class<?>[] types =
          Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
      return type.getConstructor(types).newInstance(parts);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the release has nothing like " + value, e);
    }
  }

  private static Method method(Class<?> type, String name, int parameters) {
    return Arrays.stream(type.getMethods())
        .filter(method -> method.getName().equals(name) && method.getParameterCount() == parameters)
        .findFirst()
        .orElseThrow();
  }

  private static Object call(Method method, @Nullable Object on, @Nullable Object... arguments) {
    try {
      return method.invoke(on, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the released solver failed", e);
    }
  }
}
