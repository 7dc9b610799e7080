package io.handsoff.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A command in a page of the manual, and the output shown with it. See {@link ManualIT}. */
record ShownCommand(String command, String output) {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\\n(.*?)^ *```$");
  private static final Pattern NEEDS_A_SERVER = Pattern.compile("handsoff serve|--server\\b");

  static List<ShownCommand> in(String page) {
    List<ShownCommand> commands = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(page); block.find(); ) {
      String text = block.group(2).replaceAll(" *\\\\\n *", " ");
      if (block.group(1).equals("console")) {
        Arrays.stream(text.split("(?m)^ *\\$ "))
            .skip(1)
            .map(part -> part.split("\n", 2))
            .forEach(part -> commands.add(new ShownCommand(part[0], part[1])));
      } else {
        text.lines()
            .map(String::strip)
            .filter(line -> block.group(1).equals("sh") && line.matches("(\\./)?handsoff .*"))
            .filter(line -> !NEEDS_A_SERVER.matcher(line).find())
            .forEach(line -> commands.add(new ShownCommand(line, "")));
      }
    }
    return commands;
  }

  boolean matches(String printed) {
    String pattern = lines(output).map(ShownCommand::pattern).collect(Collectors.joining());
    return lines(printed).map(line -> line + "\n").collect(Collectors.joining()).matches(pattern);
  }

  private static String pattern(String line) {
    return line.equals("...")
        ? "(?s:.*?)(?<![^\n])"
        : Arrays.stream(line.split("\\.\\.\\.", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*", "", "\n"));
  }

  private static Stream<String> lines(String text) {
    return text.lines().map(line -> line.strip().replaceAll("\\s+", " ")).filter(l -> !l.isEmpty());
  }
}
