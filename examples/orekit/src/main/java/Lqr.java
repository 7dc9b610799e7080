import io.handsoff.client.Estimate;
import io.handsoff.client.Plant;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** A linear quadratic regulator that also cancels the estimated load, to compare with. */
final class Lqr {
  private static final double CONVERGED = 1e-12;

  private final RealMatrix gain;
  private final RealVector target;

  /** Minimises the sum of |C x|^2 + |u / scale|^2 over all steps. */
  Lqr(Plant discrete, double[][] c, double scale, double[] target) {
    RealMatrix a = MatrixUtils.createRealMatrix(discrete.a());
    RealMatrix b = MatrixUtils.createRealMatrix(discrete.b()).scalarMultiply(scale);
    RealMatrix q =
        MatrixUtils.createRealMatrix(c).transposeMultiply(MatrixUtils.createRealMatrix(c));
    RealMatrix one = MatrixUtils.createRealIdentityMatrix(b.getColumnDimension());
    RealMatrix p = q;
    RealMatrix before;
    RealMatrix k;
    do {
      // K = (I + B'PB)^-1 B'PA, and then P = Q + K'K + (A - BK)' P (A - BK).
      RealMatrix bp = b.transposeMultiply(p);
      k = MatrixUtils.inverse(one.add(bp.multiply(b))).multiply(bp).multiply(a);
      RealMatrix closed = a.subtract(b.multiply(k));
      before = p;
      p = q.add(k.transposeMultiply(k)).add(closed.transposeMultiply(p).multiply(closed));
    } while (p.subtract(before).getNorm1() > CONVERGED * p.getNorm1());
    this.gain = k.scalarMultiply(scale);
    this.target = MatrixUtils.createRealVector(target);
  }

  double[] input(Estimate estimate) {
    return gain.operate(target.subtract(MatrixUtils.createRealVector(estimate.state())))
        .subtract(MatrixUtils.createRealVector(estimate.load()))
        .toArray();
  }
}
