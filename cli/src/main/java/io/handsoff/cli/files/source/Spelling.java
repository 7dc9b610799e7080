package io.handsoff.cli.files.source;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the word that a mistyped one was meant to be. It is only ever suggested. */
public final class Spelling {
  /** What control engineers call these keys elsewhere. */
  private static final Map<String, String> HABITS =
      Map.of(
          "x0",
          "state",
          "initialstate",
          "state",
          "dt",
          "samplePeriod",
          "ts",
          "samplePeriod",
          "sampletime",
          "samplePeriod",
          "umax",
          "inputMax",
          "umin",
          "inputMin",
          "weights",
          "inputWeights",
          "setpoint",
          "target",
          "dumax",
          "inputChangeMax");

  private Spelling() {}

  /** A key without its case and underscores, so that camelCase and snake_case are one. */
  public static String fold(String key) {
    return key.replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** The nearest word, if no more than a third of its letters differ from what was written. */
  public static @Nullable String meant(String written, Collection<String> words) {
    String folded = fold(written);
    String nearest = HABITS.get(folded);
    if (nearest != null && words.contains(nearest)) {
      return nearest;
    }
    nearest = null;
    int least = Integer.MAX_VALUE;
    for (String word : words) {
      int allowed = (word.length() + 1) / 3;
      if (Math.abs(folded.length() - word.length()) <= allowed) {
        int distance = distance(folded, fold(word));
        if (distance <= allowed && distance < least) {
          least = distance;
          nearest = word;
        }
      }
    }
    return nearest;
  }

  /** Edits that turn one into the other, where swapping two neighbours counts as one. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int replace = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        d[i][j] = Math.min(replace, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
