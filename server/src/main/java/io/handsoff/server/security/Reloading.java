package io.handsoff.server.security;

import com.google.protobuf.ByteString;
import io.handsoff.pem.Pem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A value made from files, and made anew when their contents change. Thread-safe. */
public final class Reloading<T> implements Supplier<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Reloading.class);

  /** Makes the value from the files' contents, in their order. */
  interface Reader<T> {
    T read(List<ByteString> contents) throws IOException;
  }

  private final String what;
  private final List<Path> files;
  private final Reader<T> reader;
  private List<ByteString> contents;
  private @Nullable String lastFault;
  private volatile T value;

  Reloading(String what, List<Path> files, Reader<T> reader) throws IOException {
    this.what = what;
    this.files = files;
    this.reader = reader;
    contents = read(files);
    value = reader.read(contents);
  }

  @Override
  public T get() {
    return value;
  }

  /**
   * Reads the files again. Contents are compared, not times, since Kubernetes swaps links. Bad or
   * half-written files leave the value as it is, with one warning.
   */
  public synchronized void refresh() {
    try {
      List<ByteString> now = read(files);
      if (!now.equals(contents)) {
        value = reader.read(now);
        contents = now;
        LOG.info("reloaded the {}", what);
      }
      lastFault = null;
    } catch (IOException e) {
      if (!Objects.equals(e.getMessage(), lastFault)) {
        lastFault = e.getMessage();
        LOG.warn("kept the earlier {}: {}", what, lastFault);
      }
    }
  }

  private static List<ByteString> read(List<Path> files) throws IOException {
    List<ByteString> contents = new ArrayList<>();
    for (Path file : files) {
      contents.add(Pem.read(file));
    }
    return contents;
  }
}
