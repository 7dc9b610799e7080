import io.handsoff.client.HandsoffClient;
import io.handsoff.client.Orbit;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Query;
import io.handsoff.client.Target;
import java.util.List;
import java.util.Locale;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.orekit.attitudes.LofOffset;
import org.orekit.forces.empirical.ParametricAcceleration;
import org.orekit.forces.empirical.PolynomialAccelerationModel;
import org.orekit.frames.Frame;
import org.orekit.frames.FramesFactory;
import org.orekit.frames.LOFType;
import org.orekit.frames.Transform;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.orbits.KeplerianOrbit;
import org.orekit.orbits.OrbitType;
import org.orekit.orbits.PositionAngleType;
import org.orekit.propagation.SpacecraftState;
import org.orekit.propagation.numerical.NumericalPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.PVCoordinates;

/**
 * Compares the server's A and B of each step on an orbit with central differences of Orekit's
 * two-body motion, and fails where they differ. The arguments are the addresses of the servers.
 */
public final class OrbitModel {
  /** Of the largest entry in a column, with speeds and accelerations in the units of a step. */
  private static final double TOLERANCE = 1e-6;

  /** Of the distance: far above rounding, and too small for the motion's curvature to show. */
  private static final double NUDGE = 1e-6;

  private static final int STEPS = 24;
  private static final int SUBSTEPS = 1000;
  private static final Frame INERTIAL = FramesFactory.getGCRF();

  public static void main(String[] args) {
    Orbit moon = Orbit.of(6.5e6, 0.7).withMu(4.9028e12).withTrueAnomaly(-2);
    Orbit transfer = Orbit.of(2.4e7, 0.7).withTrueAnomaly(3);
    boolean agree = true;
    try (HandsoffClient client = HandsoffClient.connect(args)) {
      System.out.println("Eccentricity  Inputs     First step  Largest difference");
      agree &= compare(client, Plant.onOrbit(Orbit.of(6.8e6, 0), 60), 0, 0);
      agree &= compare(client, Plant.onOrbit(Orbit.of(7.6e6, 0.1).withTrueAnomaly(1)), STEPS, 0);
      agree &= compare(client, Plant.onOrbit(transfer, 1700), 0, 100);
      agree &= compare(client, Plant.onOrbit(transfer).withImpulsive(true), STEPS, 5);
      agree &= compare(client, Plant.onOrbit(moon), STEPS, 1_000_000_007);
      agree &= compare(client, Plant.onOrbit(Orbit.of(1.4e8, 0.95)), 2000, 1990);
    }
    if (!agree) {
      throw new IllegalStateException("the models differ by more than " + TOLERANCE);
    }
  }

  private static boolean compare(HandsoffClient client, Plant plant, int period, long first) {
    Problem problem =
        Problem.builder(plant).period(period).inputMax(1).target(Target.ofWindow(1)).build();
    List<Plant> steps =
        client.analyze(problem, Query.of().atStep(first).withPlantSteps(STEPS)).plants();
    Orbit orbit = plant.orbit().orElseThrow();
    KeplerianOrbit atZero =
        new KeplerianOrbit(
            orbit.semiMajorAxis(),
            orbit.eccentricity(),
            0.9,
            0.4,
            0.2,
            orbit.trueAnomaly(),
            PositionAngleType.TRUE,
            INERTIAL,
            AbsoluteDate.ARBITRARY_EPOCH,
            orbit.mu());
    double seconds = period > 0 ? atZero.getKeplerianPeriod() / period : plant.samplePeriod();
    double largest = 0;
    for (int k = 0; k < STEPS; k++) {
      long step = period > 0 ? (first + k) % period : first + k;
      KeplerianOrbit chief = atZero.shiftedBy(step * seconds);
      largest = Math.max(largest, difference(steps.get(k), chief, seconds, plant.isImpulsive()));
    }
    System.out.printf(
        Locale.ROOT,
        "%12.2f  %-9s  %10d  %18.1e%n",
        orbit.eccentricity(),
        plant.isImpulsive() ? "impulsive" : "held",
        first,
        largest);
    return largest <= TOLERANCE;
  }

  /** Over the nine columns of A and B side by side. */
  private static double difference(
      Plant model, KeplerianOrbit chief, double seconds, boolean impulsive) {
    double largest = 0;
    for (int column = 0; column < 9; column++) {
      // An impulse is a change of speed.
      int cause = impulsive && column >= 6 ? column - 3 : column;
      double nudge = NUDGE * chief.getPosition().getNorm() / Math.pow(seconds, cause / 3);
      double[] plus = response(chief, seconds, cause, nudge);
      double[] minus = response(chief, seconds, cause, -nudge);
      double size = 0;
      double error = 0;
      for (int row = 0; row < 6; row++) {
        double unit = row < 3 ? 1 : seconds;
        double orekit = (plus[row] - minus[row]) / (2 * nudge);
        double server = column < 6 ? model.a()[row][column] : model.b()[row][column - 6];
        size = Math.max(size, unit * Math.abs(orekit));
        error = Math.max(error, unit * Math.abs(server - orekit));
      }
      largest = Math.max(largest, error / size);
    }
    return largest;
  }

  /** The offset after a step, for one of three positions, three speeds and three accelerations. */
  private static double[] response(KeplerianOrbit chief, double seconds, int cause, double size) {
    Vector3D axis = List.of(Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K).get(cause % 3);
    PVCoordinates offset =
        new PVCoordinates(
            axis.scalarMultiply(cause / 3 == 0 ? size : 0),
            axis.scalarMultiply(cause / 3 == 1 ? size : 0));
    PVCoordinates start = rotating(chief).getInverse().transformPVCoordinates(offset);
    ParametricAcceleration thrust =
        new ParametricAcceleration(
            axis,
            new LofOffset(INERTIAL, LOFType.QSW),
            new PolynomialAccelerationModel("thrust", chief.getDate(), 0));
    thrust.getParametersDrivers().get(0).setValue(cause / 3 == 2 ? size : 0);

    NumericalPropagator propagator =
        new NumericalPropagator(new ClassicalRungeKuttaIntegrator(seconds / SUBSTEPS));
    propagator.setOrbitType(OrbitType.CARTESIAN);
    propagator.setInitialState(
        new SpacecraftState(
            new CartesianOrbit(
                new PVCoordinates(start.getPosition(), start.getVelocity()),
                INERTIAL,
                chief.getDate(),
                chief.getMu())));
    propagator.addForceModel(thrust);
    KeplerianOrbit later = chief.shiftedBy(seconds);
    PVCoordinates end =
        rotating(later)
            .transformPVCoordinates(propagator.propagate(later.getDate()).getPVCoordinates());
    Vector3D p = end.getPosition();
    Vector3D v = end.getVelocity();
    return new double[] {p.getX(), p.getY(), p.getZ(), v.getX(), v.getY(), v.getZ()};
  }

  /** Radial, along-track and cross-track, about a spacecraft. */
  private static Transform rotating(KeplerianOrbit chief) {
    return LOFType.QSW.transformFromInertial(chief.getDate(), chief.getPVCoordinates());
  }
}
