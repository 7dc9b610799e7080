import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.forces.ForceModel;
import org.orekit.forces.drag.DragForce;
import org.orekit.forces.drag.IsotropicDrag;
import org.orekit.forces.empirical.ParametricAcceleration;
import org.orekit.forces.empirical.PolynomialAccelerationModel;
import org.orekit.forces.gravity.J2OnlyPerturbation;
import org.orekit.frames.Frame;
import org.orekit.frames.FramesFactory;
import org.orekit.frames.LOFType;
import org.orekit.models.earth.atmosphere.Atmosphere;
import org.orekit.models.earth.atmosphere.SimpleExponentialAtmosphere;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.orbits.CircularOrbit;
import org.orekit.orbits.OrbitType;
import org.orekit.orbits.PositionAngleType;
import org.orekit.propagation.SpacecraftState;
import org.orekit.propagation.numerical.NumericalPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;

/**
 * Two spacecraft in low orbit, under J2 and drag. The chaser has more area for its mass, so it
 * falls away unless it thrusts. Vectors are radial, along-track and cross-track, about the target.
 */
final class Formation {
  private static final double MU = Constants.WGS84_EARTH_MU;
  private static final double EARTH_RADIUS = Constants.WGS84_EARTH_EQUATORIAL_RADIUS;
  static final double RADIUS = 6.8e6;

  /** The mean motion, in rad/s. */
  private static final double RATE = Math.sqrt(MU / Math.pow(RADIUS, 3));

  // An Earth that does not turn needs none of Orekit's data files.
  private static final Frame INERTIAL = FramesFactory.getGCRF();
  private static final ForceModel J2 =
      new J2OnlyPerturbation(MU, EARTH_RADIUS, -Constants.WGS84_EARTH_C20, INERTIAL);
  private static final Atmosphere AIR =
      new SimpleExponentialAtmosphere(
          new OneAxisEllipsoid(EARTH_RADIUS, Constants.WGS84_EARTH_FLATTENING, INERTIAL),
          2.5e-12,
          420e3,
          60e3);
  private static final ForceModel TARGET_DRAG = new DragForce(AIR, new IsotropicDrag(4, 2.2));
  private static final ForceModel CHASER_DRAG = new DragForce(AIR, new IsotropicDrag(1.7, 2.2));

  private SpacecraftState target;
  private SpacecraftState chaser;

  /** The chaser starts on the target's path, so many metres behind it. */
  Formation(double behind) {
    CircularOrbit orbit =
        new CircularOrbit(
            RADIUS,
            0,
            0,
            Math.toRadians(51.6),
            0,
            0,
            PositionAngleType.TRUE,
            INERTIAL,
            AbsoluteDate.ARBITRARY_EPOCH,
            MU);
    target = new SpacecraftState(new CartesianOrbit(orbit)).withMass(1000);
    SpacecraftState earlier = propagate(target, -behind / (RATE * RADIUS), J2);
    chaser =
        new SpacecraftState(
                new CartesianOrbit(
                    new PVCoordinates(
                        earlier.getPosition(), earlier.getPVCoordinates().getVelocity()),
                    INERTIAL,
                    orbit.getDate(),
                    MU))
            .withMass(100);
  }

  /** Where the chaser is, in metres. */
  double[] position() {
    return LOFType.QSW
        .rotationFromInertial(target.getPVCoordinates())
        .applyTo(chaser.getPosition().subtract(target.getPosition()))
        .toArray();
  }

  /** How much more the air brakes the chaser than the target, in m/s^2. */
  double dragDifference() {
    return acceleration(CHASER_DRAG, chaser).distance(acceleration(TARGET_DRAG, target));
  }

  /** Lets time pass while the chaser thrusts, in m/s^2. */
  void advance(double seconds, double[] thrust) {
    Vector3D push =
        LOFType.QSW
            .rotationFromInertial(target.shiftedBy(seconds / 2).getPVCoordinates())
            .applyInverseTo(new Vector3D(thrust));
    ForceModel engine =
        new ParametricAcceleration(
            push.getNorm() > 0 ? push.normalize() : Vector3D.PLUS_I,
            true,
            new PolynomialAccelerationModel("thrust", chaser.getDate(), 0));
    engine.getParametersDrivers().get(0).setValue(push.getNorm());
    target = propagate(target, seconds, J2, TARGET_DRAG);
    chaser = propagate(chaser, seconds, J2, CHASER_DRAG, engine);
  }

  private static Vector3D acceleration(ForceModel force, SpacecraftState state) {
    return force.acceleration(state, force.getParameters());
  }

  private static SpacecraftState propagate(
      SpacecraftState start, double seconds, ForceModel... forces) {
    NumericalPropagator propagator =
        new NumericalPropagator(new ClassicalRungeKuttaIntegrator(Math.abs(seconds) / 2));
    propagator.setOrbitType(OrbitType.CARTESIAN);
    propagator.setInitialState(start);
    for (ForceModel force : forces) {
      propagator.addForceModel(force);
    }
    return propagator.propagate(start.getDate().shiftedBy(seconds));
  }
}
