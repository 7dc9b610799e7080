package io.handsoff.solver.dynamics;

import static io.handsoff.solver.numerics.Tolerances.ENTRY_ROUNDING;
import static io.handsoff.solver.numerics.Tolerances.ON_CIRCLE;

import io.handsoff.solver.numerics.Budget;
import io.handsoff.solver.numerics.Decompositions;
import io.handsoff.solver.numerics.Matrices;
import io.handsoff.solver.numerics.Resolvent;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The eigenvalues of a balanced A, and which circles around the origin are clear of them. */
final class Spectrum {

  /** Rounding moves no mode further than this, even of a chain of thirty integrators. */
  private static final double NEARBY = 0.3;

  private final List<Complex> modes;
  private final Resolvent resolvent;
  private final double norm;

  Spectrum(double[][] a, Budget budget) {
    modes =
        Decompositions.eigenvalues(a, budget).stream()
            .sorted(
                Comparator.comparingDouble(Complex::abs)
                    .thenComparingDouble(Complex::getImaginary)
                    .reversed())
            .toList();
    resolvent = new Resolvent(a, budget);
    norm = Matrices.norm1(a);
  }

  /** The eigenvalues, largest first. */
  List<Complex> modes() {
    return modes;
  }

  int countOutside(double radius) {
    return (int) modes.stream().filter(mode -> mode.abs() > radius).count();
  }

  /**
   * A mode that may lie on the circle. Distance alone cannot tell: a simple pole at 1 - 1e-5 is
   * clear of it, while a triple pole at 1 is computed that far away.
   */
  @Nullable Complex modeOnCircle(double radius, Budget budget) {
    double triedAngle = Double.NaN;
    List<Complex> nearestFirst =
        modes.stream()
            .sorted(Comparator.comparingDouble(mode -> Math.abs(mode.abs() - radius)))
            .toList();
    for (Complex mode : nearestFirst) {
      double distance = Math.abs(mode.abs() / radius - 1);
      if (distance < ON_CIRCLE) {
        return mode;
      }
      if (distance < NEARBY && mode.getImaginary() >= 0 && mode.getArgument() != triedAngle) {
        triedAngle = mode.getArgument();
        if (resolvent.smallestSingularValue(mode.multiply(radius / mode.abs()), budget)
            < ENTRY_ROUNDING * norm) {
          return mode;
        }
      }
    }
    return null;
  }

  /**
   * The radius of a clear circle with just those modes outside that surely grow, or infinity if no
   * mode does.
   */
  double growthRadius(Budget budget) {
    int growing = countOutside(1);
    if (growing > 0 && modeOnCircle(1, budget) == null) {
      return 1;
    }
    double inner = 1;
    for (int i = growing - 1; i >= 0; i--) {
      double between = Math.sqrt(inner * modes.get(i).abs());
      // Rounding spreads a repeated mode on the circle into a cloud, whose own gaps mean nothing.
      boolean apart = modes.get(i).abs() - 1 > 2 * (inner - 1);
      if (apart && modeOnCircle(between, budget) == null) {
        return between;
      }
      inner = modes.get(i).abs();
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The radius of a clear circle in the widest gap between modes that meets the given range. */
  OptionalDouble clearRadius(double least, double most, Budget budget) {
    TreeMap<Double, Double> byWidth = new TreeMap<>();
    for (int i = 0; i < modes.size(); i++) {
      double outer = modes.get(i).abs();
      double inner = i + 1 < modes.size() ? modes.get(i + 1).abs() : 0;
      if (inner <= most && outer >= least && outer > inner) {
        // Of equal gaps, the outermost leaves the most modes running forward.
        byWidth.putIfAbsent(
            Math.max(inner / outer, 0.5), Math.sqrt(outer * Math.max(inner, outer / 4)));
      }
    }
    return byWidth.values().stream()
        .mapToDouble(radius -> radius)
        .filter(radius -> modeOnCircle(radius, budget) == null)
        .findFirst();
  }
}
