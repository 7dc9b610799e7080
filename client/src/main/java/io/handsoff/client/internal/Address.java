package io.handsoff.client.internal;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One {@code host:port} as the user wrote it. An IPv6 host keeps its brackets. */
public record Address(String host, int port) {
  private static final int DEFAULT_PORT = 50051;
  private static final int HIGHEST_PORT = 65535;
  private static final Pattern FORM = Pattern.compile("([\\w.-]+|\\[[\\w:.%]+\\])(?::(\\d{1,5}))?");

  /** Reads addresses, of which each text may hold several with commas between them. */
  public static List<Address> parse(String... texts) {
    return Arrays.stream(String.join(",", texts).split(",", -1))
        .map(Address::of)
        .distinct()
        .toList();
  }

  public static Address of(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (form.matches()) {
      int port = form.group(2) == null ? DEFAULT_PORT : Integer.parseInt(form.group(2));
      if (port > 0 && port <= HIGHEST_PORT) {
        return new Address(form.group(1), port);
      }
    }
    throw Failure.invalid(
        "address",
        "\""
            + text
            + "\" is not a server address: write HOST:PORT, such as localhost:50051 or [::1]:50051");
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
