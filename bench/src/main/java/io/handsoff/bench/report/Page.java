package io.handsoff.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A Markdown file with blocks between {@code <!-- begin NAME -->} and {@code <!-- end NAME -->}.
 */
public record Page(Path file) {
  /** Throws unless the block can be written, so that no run is wasted. */
  public void requireBlock(String name) throws IOException {
    replaced(name, "");
  }

  /** Replaces one block, and leaves all other text as it is. */
  public void write(String name, String block) throws IOException {
    Files.writeString(file, replaced(name, block));
  }

  private String replaced(String name, String block) throws IOException {
    String text = Files.readString(file);
    String begin = "<!-- begin " + name + " -->";
    String end = "<!-- end " + name + " -->";
    int from = text.indexOf(begin);
    int to = text.indexOf(end);
    if (from < 0 || to < from) {
      throw new IOException(file + " needs the line " + begin + " and, after it, " + end);
    }
    return text.substring(0, from) + begin + "\n" + block + text.substring(to);
  }
}
