package io.handsoff.cli.files.source;

/**
 * Where something was written.
 *
 * @param line counted from 1; 0 for the file as a whole
 * @param key the key whose value is being read, or empty
 */
public record Place(String file, int line, String key) {
  /** Enough to recognise a value by, and short enough to keep a message on a line or two. */
  private static final int QUOTED_LENGTH = 40;

  public static Place of(String file) {
    return new Place(file, 0, "");
  }

  public Place atLine(int otherLine) {
    return new Place(file, otherLine, key);
  }

  public Place inFile(String otherFile) {
    return new Place(otherFile, 0, key);
  }

  public Place under(String child) {
    return new Place(file, line, key.isEmpty() ? child : key + "." + child);
  }

  public Place item(int index) {
    return new Place(file, line, key + "[" + index + "]");
  }

  /** The form that editors and terminals turn into a link. */
  public String fileAndLine() {
    return line == 0 ? file : file + ":" + line;
  }

  /** The message holds users' text, so characters that could steer a terminal are replaced. */
  public String say(String reason) {
    String message = fileAndLine() + ": " + (key.isEmpty() ? "" : key + ": ") + reason;
    return message.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  public ProblemFileException refuse(String reason) {
    return new ProblemFileException(say(reason));
  }

  public static String quote(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return '"' + shown.replaceAll("\\s+", " ") + '"';
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
