package io.handsoff.cli.scenario;

import io.handsoff.cli.format.Csv;
import io.handsoff.cli.format.Numbers;
import io.handsoff.cli.format.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers inputs into burns, step by step, and lists them as an engineer would. */
public final class Burns {
  private static final Comparator<Burn> BY_START =
      Comparator.comparingInt(Burn::first).thenComparingInt(burn -> burn.actuator().inputs()[0]);

  private final Scenario scenario;
  private final int mostKept;
  private final List<Firing> firing;
  private final @Nullable Burn[] current;
  private final List<Burn> ended = new ArrayList<>();
  private final boolean impulsive;
  private int steps;
  private int count;

  /** Keeps only the first so many, and counts the others. */
  public Burns(Scenario scenario, int mostKept) {
    this.scenario = scenario;
    this.mostKept = mostKept;
    this.firing =
        scenario.actuators().stream().map(each -> new Firing(scenario.problem(), each)).toList();
    this.current = new Burn[firing.size()];
    this.impulsive = scenario.problem().plant().isImpulsive();
  }

  /** The next step's input. */
  public void add(double[] input) {
    for (int i = 0; i < current.length; i++) {
      Actuator actuator = scenario.actuators().get(i);
      boolean fires = firing.get(i).fires(actuator.size(input));
      Burn burn = current[i];
      if (burn != null && (!fires || impulsive || Trajectory.dot(burn.net(), input) <= 0)) {
        keep(burn);
        burn = null;
      }
      if (fires && burn == null) {
        burn = new Burn(actuator, steps, 0, 0, 0, new double[input.length]);
        count++;
      }
      current[i] = burn == null ? null : burn.longer(input);
    }
    steps++;
  }

  private void keep(Burn burn) {
    ended.add(burn);
    if (ended.size() > mostKept) {
      ended.remove(Collections.max(ended, BY_START));
    }
  }

  /** Of all, kept or not. */
  public int count() {
    return count;
  }

  /** Those that were kept, in the order in which they start. */
  List<Burn> list() {
    return Stream.concat(ended.stream(), Arrays.stream(current).filter(Objects::nonNull))
        .sorted(BY_START)
        .limit(mostKept)
        .toList();
  }

  /** The first so many, for a person. */
  public Table table(int most) {
    boolean timed = scenario.period() > 0;
    List<String> heading =
        new ArrayList<>(timed ? List.of("Start (s)", "Duration (s)") : List.of());
    heading.addAll(List.of(sizeHeading(), "Peak", "Direction"));
    Table table = new Table().row("Steps", heading.stream());
    for (Burn burn : list().stream().limit(most).toList()) {
      long first = scenario.step() + burn.first();
      List<String> cells = new ArrayList<>();
      if (timed) {
        cells.addAll(List.of(Numbers.precise(start(burn)), Numbers.plain(duration(burn))));
      }
      cells.addAll(List.of(Numbers.plain(size(burn)), Numbers.rough(burn.peak()), heading(burn)));
      table.row(first + (burn.steps() > 1 ? "-" + (first + burn.steps() - 1) : ""), cells.stream());
    }
    if (count > most) {
      table.row("and " + (count - most) + " more: --burns OUT.csv writes them all");
    }
    return table;
  }

  /** A row for each, in seconds, or in steps where there is no sample period. */
  public void writeTo(OutputStream out) throws IOException {
    List<String> header = new ArrayList<>(List.of("start", "duration", "size"));
    scenario.inputNames().forEach(name -> header.add("direction " + name));
    Csv.write(out, header, list().stream().map(this::row));
  }

  private List<String> row(Burn burn) {
    return Stream.concat(
            Stream.of(Csv.time(start(burn)), Csv.time(duration(burn)), Csv.number(size(burn))),
            Arrays.stream(burn.direction()).mapToObj(Csv::number))
        .toList();
  }

  private String sizeHeading() {
    if (scenario.spendsDeltaV()) {
      return "Delta-v (m/s)";
    }
    List<String> units = scenario.inputUnits().stream().distinct().toList();
    boolean timed = scenario.period() > 0 && !impulsive;
    String unit = units.size() > 1 ? "" : units.get(0);
    if (timed && !unit.isEmpty()) {
      unit = unit.endsWith("/s") ? unit.substring(0, unit.length() - 2) : unit + " s";
    }
    return Scenario.label(timed ? "Impulse" : "Size", unit);
  }

  private String heading(Burn burn) {
    double[] direction = burn.direction();
    Actuator actuator = burn.actuator();
    if (!actuator.isGroup()) {
      return (actuator.of(direction) > 0 ? "+" : "-") + actuator.name();
    }
    return IntStream.range(0, actuator.inputs().length)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "%+.3f %s",
                    direction[actuator.inputs()[i]],
                    actuator.axes().get(i)))
        .filter(part -> !part.startsWith("0.000 ", 1))
        .collect(Collectors.joining(", "));
  }

  private double start(Burn burn) {
    return (scenario.step() + burn.first()) * stepLength();
  }

  private double duration(Burn burn) {
    return impulsive ? 0 : burn.steps() * stepLength();
  }

  private double size(Burn burn) {
    return scenario.impulse(burn.sum()).orElse(burn.sum());
  }

  private double stepLength() {
    return scenario.period() > 0 ? scenario.period() : 1;
  }
}
