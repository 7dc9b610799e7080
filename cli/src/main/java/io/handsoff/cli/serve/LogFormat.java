package io.handsoff.cli.serve;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** How an event is written. Whatever its text holds, it takes one line. */
enum LogFormat {
  TEXT,
  JSON;

  private static final DateTimeFormatter WITH_MILLISECONDS =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  String line(
      Instant time, String level, String logger, String message, Map<String, Object> fields) {
    String when = WITH_MILLISECONDS.format(time);
    StringBuilder line = new StringBuilder();
    if (this == TEXT) {
      line.append(when).append(' ').append(level).append(' ').append(escape(message, false));
      fields.forEach((key, value) -> line.append(' ').append(key).append('=').append(word(value)));
      return line.toString();
    }
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("time", when);
    all.put("level", level);
    all.put("logger", logger);
    all.put("message", message);
    fields.forEach(all::putIfAbsent);
    all.forEach(
        (key, value) ->
            line.append(line.isEmpty() ? '{' : ',')
                .append(quote(key))
                .append(':')
                .append(
                    value instanceof Integer || value instanceof Boolean ? value : quote(value)));
    return line.append('}').toString();
  }

  private static String word(Object value) {
    return value.toString().matches("[\\w.:/-]+") ? value.toString() : quote(value);
  }

  private static String quote(Object value) {
    return '"' + escape(value.toString(), true) + '"';
  }

  /**
   * JSON's escapes, for all but printable ASCII, so that no encoding or terminal can misread it.
   */
  private static String escape(String text, boolean quoted) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        escaped.append("\\n");
      } else if (c == '\t') {
        escaped.append("\\t");
      } else if (c < ' ' || c > '~') {
        escaped.append("\\u%04x".formatted((int) c));
      } else if (quoted && (c == '"' || c == '\\')) {
        escaped.append('\\').append(c);
      } else {
        escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
