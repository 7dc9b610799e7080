package io.handsoff.cli.files;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.numbers.Shape;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Estimate;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Plant;
import io.handsoff.client.Sensors;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a problem file says of a closed loop: its sensors, its actuators and the true plant. */
public final class LoopKeys {
  private final Values values;
  private final Plant model;
  private final @Nullable Sensors sensors;

  /** Its state is empty where the guess is the state that the loop starts from. */
  private final @Nullable Estimate estimate;

  private final @Nullable Plant truth;
  private final TrueErrors trueErrors;
  private final double[] leastInput;
  private final boolean loadMovesTrim;
  private boolean hasLoad;

  LoopKeys(Values values, Section top, Plant model) throws ProblemFileException {
    this.values = values;
    this.model = model;
    Value sensed = top.optional("sensors");
    Value guess = top.optional("estimate");
    if (sensed != null) {
      sensors = readSensors(values.section(sensed));
      String remedy = "sensors need a first guess; give its spread, as in estimate: {spread: 1}";
      estimate = readEstimate(values.section(top.required("estimate", remedy)));
    } else if (guess != null) {
      throw guess.place().refuse("needs sensors; add them, or delete it");
    } else {
      sensors = null;
      estimate = null;
    }
    Value real = top.optional("truth");
    Section trueKeys = real == null ? null : values.section(real);
    truth = trueKeys == null ? null : readTruth(trueKeys);
    trueErrors = trueKeys == null ? TrueErrors.NONE : TrueErrors.read(values, trueKeys, model);
    leastInput = perInput(top, "leastInput");
    loadMovesTrim = values.flag(top, "loadMovesTrim");
  }

  /** The sensors; empty where the whole state is measured. */
  public Optional<Sensors> sensors() {
    return Optional.ofNullable(sensors);
  }

  /** The plant as it really is, in the model's time domain; empty where that is the model. */
  public Optional<Plant> truth() {
    return Optional.ofNullable(truth);
  }

  /** How else the flight differs from the model. */
  public TrueErrors trueErrors() {
    return trueErrors;
  }

  /** Per input; empty where any size will do. */
  public double[] leastInput() {
    return leastInput.clone();
  }

  /** Whether an estimated load moves the trim. */
  public boolean loadMovesTrim() {
    return loadMovesTrim;
  }

  /** The settings, with what the file says, for a loop that starts from the given state. */
  public LoopSettings addTo(LoopSettings settings, double[] start) {
    LoopSettings actuated = settings.withLeastInput(leastInput).withLoadMovesTrim(loadMovesTrim);
    if (sensors == null || estimate == null) {
      return actuated;
    }
    double[] guess = estimate.state().length == 0 ? start : estimate.state();
    return actuated.withSensors(
        sensors, Estimate.of(guess, estimate.load(), estimate.covariance()));
  }

  private Sensors readSensors(Section keys) throws ProblemFileException {
    Value rows = keys.required("c", "give a row of weights on the states per output");
    Numbers c = values.numbers(rows, Shape.rowPerOutput(model.stateCount()));
    keys.required("noise", "give the standard deviation of each output");
    double[] drift = perInput(keys, "loadDrift");
    hasLoad = drift.length > 0;
    return Sensors.of(c.matrix(), values.each(keys, "noise", c.height(), "output"))
        .withInputNoise(perInput(keys, "inputNoise"))
        .withActuatorError(perInput(keys, "actuatorError"))
        .withStateNoise(values.each(keys, "stateNoise", model.stateCount(), "state"))
        .withLoadDrift(drift);
  }

  private Estimate readEstimate(Section keys) throws ProblemFileException {
    int states = model.stateCount();
    keys.requireOneOf("spread", "covariance");
    keys.requireOneOf("loadSpread", "covariance");
    if (!hasLoad) {
      keys.forbid(
          "no load is estimated; give sensors.loadDrift, or delete it", "load", "loadSpread");
    }
    double[] state = values.vector(keys, "state", states, "state");
    double[] load = perInput(keys, "load");
    int size = states + (hasLoad ? model.inputCount() : 0);
    String remedy = "it must be %s by %s: the states, and then any loads".formatted(size, size);
    Numbers covariance =
        values.optional(keys, "covariance", new Shape(Shape.Kind.SQUARE, size, size, remedy));
    if (covariance != null) {
      return Estimate.of(state, load, covariance.matrix());
    }
    values.sources().alias("estimate.covariance", "estimate.spread");
    double[] spread = spread(keys, "spread", states, "state");
    double[] loadSpread =
        hasLoad ? spread(keys, "loadSpread", model.inputCount(), "input") : new double[0];
    return Estimate.of(state, load, Estimate.guess(state, spread, loadSpread).covariance());
  }

  private double[] spread(Section keys, String key, int count, String each)
      throws ProblemFileException {
    keys.required(key, "give the standard deviation of the first guess's error");
    return values.deviations(keys, key, count, each);
  }

  private Plant readTruth(Section keys) throws ProblemFileException {
    PlantKeys.forbidMatricesOnOrbit(model, keys);
    int states = model.stateCount();
    Numbers a = values.optional(keys, "a", Shape.square(states));
    Numbers b = values.optional(keys, "b", Shape.likeB(states, model.inputCount()));
    double[] forcing = values.vector(keys, "forcing", states, "state");
    Plant real = model;
    if (a != null || b != null) {
      double[][] realA = a == null ? model.a() : a.matrix();
      double[][] realB = b == null ? model.b() : b.matrix();
      real =
          model.isContinuous()
              ? Plant.continuous(realA, realB, model.samplePeriod())
              : Plant.discrete(realA, realB, model.samplePeriod());
    }
    return real.withImpulsive(model.isImpulsive())
        .withForcing(forcing.length == 0 ? model.forcing() : forcing);
  }

  private double[] perInput(Section keys, String key) throws ProblemFileException {
    return values.each(keys, key, model.inputCount(), "input");
  }
}
