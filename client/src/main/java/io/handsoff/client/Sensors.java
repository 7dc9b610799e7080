package io.handsoff.client;

/**
 * What is measured, and how far the plant strays from its model. The server's Kalman filter assumes
 *
 * <pre>
 * outputs(k) = C x(k) + noise
 * x(k+1)     = A x(k) + B (u(k) + load(k) + inputNoise + actuatorError * u(k)) + stateNoise
 * load(k+1)  = load(k) + loadDrift
 * </pre>
 *
 * <p>Each term is given by its standard deviation per step, and is zero by default. One number
 * stands for every output, input or state.
 */
public final class Sensors extends Value {
  private final io.handsoff.v1.Sensors wire;

  private Sensors(io.handsoff.v1.Sensors.Builder wire) {
    this.wire = wire.build();
  }

  /** The outputs C x, with C by rows, and the positive noise of each. */
  public static Sensors of(double[][] c, double... noise) {
    var wire = io.handsoff.v1.Sensors.newBuilder().addAllC(Vectors.rows(c));
    Vectors.copy(Vectors.forEach(c.length, noise), wire::addNoise);
    return new Sensors(wire);
  }

  /** A copy with a random force on each input. */
  public Sensors withInputNoise(double... perInput) {
    var copy = wire.toBuilder().clearInputNoise();
    Vectors.copy(perInput, copy::addInputNoise);
    return new Sensors(copy);
  }

  /** A copy whose actuators miss by this share of what they are told, such as 0.05. */
  public Sensors withActuatorError(double... perInput) {
    var copy = wire.toBuilder().clearActuatorError();
    Vectors.copy(perInput, copy::addActuatorError);
    return new Sensors(copy);
  }

  /** A copy with a random change of each state. */
  public Sensors withStateNoise(double... perState) {
    var copy = wire.toBuilder().clearStateNoise();
    Vectors.copy(perState, copy::addStateNoise);
    return new Sensors(copy);
  }

  /** A copy that also estimates an unknown load on each input, such as drag or a leak. */
  public Sensors withLoadDrift(double... perInput) {
    var copy = wire.toBuilder().clearLoadDrift();
    Vectors.copy(perInput, copy::addLoadDrift);
    return new Sensors(copy);
  }

  /** The matrix C, by rows. */
  public double[][] c() {
    return Vectors.matrix(wire.getCList());
  }

  /** The noise of each output. */
  public double[] noise() {
    return Vectors.array(wire.getNoiseCount(), wire::getNoise);
  }

  /** The message for a plant, in which no number stands for several. */
  io.handsoff.v1.Sensors on(Plant plant) {
    int inputs = plant.inputCount();
    return withInputNoise(Vectors.forEach(inputs, wire.getInputNoiseList()))
        .withActuatorError(Vectors.forEach(inputs, wire.getActuatorErrorList()))
        .withStateNoise(Vectors.forEach(plant.stateCount(), wire.getStateNoiseList()))
        .withLoadDrift(Vectors.forEach(inputs, wire.getLoadDriftList()))
        .wire;
  }

  @Override
  io.handsoff.v1.Sensors wire() {
    return wire;
  }
}
