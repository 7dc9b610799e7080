package io.handsoff.cli.files.yaml;

import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/** Turns the YAML parser's complaint into the likely mistake and its remedy. */
final class YamlFault {
  private YamlFault() {}

  static ProblemFileException explain(MarkedYamlEngineException e, Text text, Place file) {
    List<String> lines = text.content().lines().toList();
    int found = lineOf(e.getProblemMark().orElse(null), lines);
    int opened = e.getContextMark().map(mark -> lineOf(mark, lines)).orElse(found);
    String context = String.valueOf(e.getContext());
    // What lacks its colon or its closing quote is noticed only further down.
    int line = context.contains("simple key") || context.contains("quoted scalar") ? opened : found;
    for (int above = 1; above <= line; above++) {
      String remedy = foreignLine(lines.get(above - 1).strip());
      if (remedy != null) {
        return file.atLine(above).refuse("not valid YAML or JSON; " + remedy);
      }
    }
    String source = lines.get(line - 1);
    String remedy;
    if (source.matches(" *+\t.*")) {
      remedy = "indent with spaces, not tabs";
    } else if (text.codePage() && !source.matches("\\p{ASCII}*")) {
      remedy = "the file is in a code page that may hide the cause; save it as UTF-8";
    } else if (context.contains("double-quoted")) {
      remedy = "write a path with / in place of \\";
    } else if (context.contains("quoted scalar")) {
      remedy = "close the quote";
    } else if (isPasted(source, line > 1 ? lines.get(line - 2) : "")) {
      remedy =
          "put pasted NumPy or MATLAB text in quotes, or indent it on the lines below \"key: |\"";
    } else if (context.contains("flow")) {
      remedy = "look for a missing comma or closing bracket from line " + opened + " on";
    } else {
      remedy = "write \"key: value\" with a space, and indent the keys of one section alike";
    }
    String problem = e.getProblem().replaceFirst("\\. \\(Do not use.*", "");
    return file.atLine(line).refuse("not valid YAML or JSON (" + problem + "); " + remedy);
  }

  /** The parser stumbles over such a line only further down. */
  private static @Nullable String foreignLine(String line) {
    if (line.startsWith("```")) {
      return "delete the ``` lines around the text";
    }
    boolean comment =
        line.startsWith("/*") || (line.contains("//") && line.matches("(?:[^#]*, ++)?//.*"));
    return comment ? "delete this comment, or start it with #" : null;
  }

  /** Rows with nothing between them, or MATLAB's semicolon or apostrophe after a matrix. */
  private static boolean isPasted(String line, String previous) {
    return line.matches(".*]\\s*+[\\[;'].*")
        || (line.stripLeading().startsWith("[") && previous.stripTrailing().endsWith("]"));
  }

  private static int lineOf(@Nullable Mark mark, List<String> lines) {
    return mark == null ? 1 : Math.min(mark.getLine() + 1, lines.size());
  }
}
