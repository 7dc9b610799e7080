package io.handsoff.cli.files;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.handsoff.cli.files.Section.Value;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.client.Constraint;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.Plant;
import io.handsoff.client.Term;
import java.util.ArrayList;
import java.util.List;

/** Reads what an item of {@code constraints} allows: a bounded sum, a cone or a ball. */
record RegionKeys(Values values, Section keys, Plant plant) {
  Constraint read() throws ProblemFileException {
    if (keys.hasAny("cone", "ball", "norm")) {
      keys.forbid(
          "keeping out of a round region is not convex; give a half-plane for each leg, with from and until",
          "min");
    }
    keys.requireOneOf("cone", "ball", "state", "input", "norm", "max");
    keys.requireOneOf("ball", "state", "input", "norm", "max");
    Value cone = keys.optional("cone");
    Value ball = keys.optional("ball");
    if (cone != null) {
      return cone(values.section(cone));
    }
    return ball == null ? sum() : ball(values.section(ball));
  }

  /** The key of this item that a field below it in the request was made from. */
  String keyOf(String field) {
    if (keys.hasAny("cone", "ball") && field.matches("\\.(?:state|norm|max)\\b.*")) {
      return keys.hasAny("cone") ? ".cone" : ".ball";
    }
    return field;
  }

  private Constraint sum() throws ProblemFileException {
    if (!keys.hasAny("state", "input", "norm")) {
      throw keys.place()
          .refuse(
              "limits nothing; give state, input or both, as lists of weights; or cone or ball");
    }
    if (!keys.hasAny("min", "max")) {
      throw keys.place().refuse("has no bound; give min, max or both");
    }
    List<Term> terms = new ArrayList<>();
    for (Value item : values.items(keys, "norm", "{state: [1, 0], offset: -2}")) {
      Section term = values.section(item);
      terms.add(
          Term.on(onStates(term), onInputs(term))
              .withOffset(values.number(term, "offset").orElse(0)));
    }
    return Constraint.on(onStates(keys), onInputs(keys))
        .withNorm(terms.toArray(Term[]::new))
        .withMin(values.limit(keys, "min", NEGATIVE_INFINITY))
        .withMax(values.limit(keys, "max", POSITIVE_INFINITY));
  }

  private double[] onStates(Section section) throws ProblemFileException {
    return values.vector(section, "state", plant.stateCount(), "state");
  }

  private double[] onInputs(Section section) throws ProblemFileException {
    return values.vector(section, "input", plant.inputCount(), "input");
  }

  private Constraint cone(Section cone) throws ProblemFileException {
    double[] axis = point(cone.required("axis", "give the direction in which it opens"));
    double angle = values.number(cone.required("halfAngle", "give radians, as in 10*pi/180"));
    Value tip = cone.optional("apex");
    double[] apex = tip == null ? new double[axis.length] : point(tip);
    try {
      return Constraint.cone(apex, axis, angle);
    } catch (InvalidRequestException e) {
      throw refusal(cone, e);
    }
  }

  private Constraint ball(Section ball) throws ProblemFileException {
    double[] centre = point(ball.required("centre", "give a number per state, or free"));
    double radius = values.number(ball.required("radius", "give the greatest distance"));
    try {
      return Constraint.ball(centre, radius);
    } catch (InvalidRequestException e) {
      throw refusal(ball, e);
    }
  }

  private double[] point(Value value) throws ProblemFileException {
    return values.vectorWithFree(value, plant.stateCount(), "state");
  }

  /** The client's refusal of a field such as cone.half_angle, at the key that gave it. */
  private static ProblemFileException refusal(Section shape, InvalidRequestException e) {
    String key = Keys.find(Section.nameOf(e.field()), Section.nameOf(shape.place().key()));
    Value value = key == null ? null : shape.optional(key);
    String reason =
        String.valueOf(e.getMessage()).replace(e.field() + " ", "").replace("NaN", "free");
    return (value == null ? shape.place() : value.place()).refuse(reason);
  }
}
