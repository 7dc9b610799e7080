package io.handsoff.cli.files.numbers;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One number written as arithmetic, such as {@code -3*n^2}. It is computed as it is read, in double
 * precision, by this grammar:
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = {"+" | "-"} operand [("^" | "**") {"+" | "-"} operand]
 * operand = numeral | name | [function] "(" sum ")"
 * </pre>
 */
public final class Arithmetic {
  static final int MAX_LENGTH = 1000;
  static final int MAX_DEPTH = 32;

  /** As long as MATLAB allows. */
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]{0,62}+");

  private static final Pattern NUMERAL = Pattern.compile("(?i)" + Numeral.UNSIGNED);
  private static final String FUNCTIONS = "sqrt, exp, log, sin, cos, tan";

  private final String text;
  private final Parameters parameters;
  private final Place place;
  private int position;
  private int depth;

  private Arithmetic(String text, Parameters parameters, Place place) {
    this.text = text;
    this.parameters = parameters;
    this.place = place;
  }

  public static double evaluate(String text, Parameters parameters, Place place)
      throws ProblemFileException {
    if (Numeral.isNumber(text)) {
      return Numeral.parse(text, place);
    }
    Arithmetic reader = new Arithmetic(Numeral.withPlainMinus(text.strip()), parameters, place);
    if (text.length() > MAX_LENGTH) {
      throw reader.refuse("is longer than " + MAX_LENGTH + " characters; name parts as parameters");
    }
    double value = reader.sum();
    if (reader.position < reader.text.length()) {
      throw reader.unexpected("an operator; write a product as 2*n, and a number without a unit");
    }
    return value;
  }

  static boolean isBuiltIn(String name) {
    return name.equals("pi") || isFunction(name) || Numeral.isNumber(name);
  }

  private static boolean isFunction(String name) {
    return (", " + FUNCTIONS + ",").contains(" " + name + ",");
  }

  private double sum() throws ProblemFileException {
    double value = product();
    while (at("+") || at("-")) {
      double term = signs() * product();
      value = checked(value + term, value, term);
    }
    return value;
  }

  private double product() throws ProblemFileException {
    double value = signed();
    for (boolean times = take("*"); times || take("/"); times = take("*")) {
      double factor = signed();
      if (!times && factor == 0) {
        throw refuse("divides by zero; for no bound, write inf");
      }
      value = checked(times ? value * factor : value / factor, value, factor);
    }
    return value;
  }

  private double signed() throws ProblemFileException {
    double sign = signs();
    double base = operand();
    if (!take("^") && !take("**")) {
      return sign * base;
    }
    double exponent = signs() * operand();
    if (at("^") || at("**")) {
      throw refuse("has a power of a power, which MATLAB and Python group differently; add ( )");
    }
    return sign * checked(StrictMath.pow(base, exponent), base, exponent);
  }

  private double signs() {
    double sign = 1;
    for (boolean minus = take("-"); minus || take("+"); minus = take("-")) {
      sign = minus ? -sign : sign;
    }
    return sign;
  }

  private double operand() throws ProblemFileException {
    if (at("(")) {
      return parenthesised();
    }
    String numeral = take(NUMERAL);
    if (!numeral.isEmpty()) {
      return Numeral.parse(numeral, place);
    }
    String name = take(NAME);
    if (name.isEmpty()) {
      throw unexpected("a number or a parameter; arithmetic takes single numbers, not matrices");
    }
    if (isFunction(name)) {
      return apply(name, parenthesised());
    }
    if (at("(")) {
      throw refuse("calls " + name + ", but the functions are " + FUNCTIONS + "; a product has *");
    }
    if (isBuiltIn(name)) {
      return name.equals("pi") ? Math.PI : Double.POSITIVE_INFINITY;
    }
    Double value = parameters.valueOf(name);
    if (value == null) {
      throw refuse(
          (name.equals(text) ? "is not a number or a parameter" : "uses the unknown name " + name)
              + "; "
              + parameters.adviceOn(name));
    }
    return value;
  }

  private double parenthesised() throws ProblemFileException {
    if (!take("(")) {
      throw unexpected("the ( of the function; between [brackets], put no space before it");
    }
    if (++depth > MAX_DEPTH) {
      throw refuse("nests more than " + MAX_DEPTH + " deep; name parts as parameters");
    }
    double value = sum();
    if (!take(")")) {
      throw unexpected("an operator or the closing )");
    }
    depth--;
    return value;
  }

  /** StrictMath gives the same bits on every machine, so that a file means one plant. */
  private double apply(String function, double x) throws ProblemFileException {
    double value =
        switch (function) {
          case "sqrt" -> StrictMath.sqrt(x);
          case "exp" -> StrictMath.exp(x);
          case "log" -> StrictMath.log(x);
          case "sin" -> StrictMath.sin(x);
          case "cos" -> StrictMath.cos(x);
          default -> StrictMath.tan(x);
        };
    return checked(value, x, x);
  }

  /** Infinity lifts a bound, so it must have been written, and not come from an overflow. */
  private double checked(double result, double left, double right) throws ProblemFileException {
    if (Double.isNaN(result)) {
      throw refuse("has no real value; check the signs under its roots, powers and logarithms");
    }
    if (Double.isInfinite(result) && Double.isFinite(left) && Double.isFinite(right)) {
      throw refuse("is too large for a double; for no bound, write inf");
    }
    return result;
  }

  private boolean at(String token) {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return text.startsWith(token, position);
  }

  private boolean take(String token) {
    boolean found = at(token);
    position += found ? token.length() : 0;
    return found;
  }

  private String take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    String found = matcher.lookingAt() ? matcher.group() : "";
    position += found.length();
    return found;
  }

  private ProblemFileException unexpected(String expected) {
    String rest = text.substring(position);
    return refuse(
        (rest.isEmpty() ? "ends" : "has " + Place.quote(rest)) + " in place of " + expected);
  }

  /** What is a known way to miswrite a number, such as 3+4i, gets that advice instead. */
  private ProblemFileException refuse(String reason) {
    return place.refuse(Place.quote(text) + " " + Numeral.knownFault(text).orElse(reason));
  }
}
