package io.handsoff.cli.serve;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.slf4j.event.KeyValuePair;
import org.slf4j.event.Level;
import org.slf4j.event.LoggingEvent;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.spi.LoggingEventAware;

/**
 * A logger that writes to standard error, and only of faults until {@code serve} starts it. Every
 * command loads SLF4J through Netty, so a configurable back end would slow the start of them all.
 */
final class Log extends LegacyAbstractLogger implements LoggingEventAware {
  private static final long serialVersionUID = 1L;

  private static volatile @Nullable LogFormat format;

  Log(String name) {
    this.name = name;
  }

  /** Writes from now on: the server's events, and the warnings and errors of its libraries. */
  static void start(LogFormat chosen) {
    format = chosen;
    // gRPC logs through java.util.logging.
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, e) -> LoggerFactory.getLogger(Log.class).error("{} died", thread.getName(), e));
  }

  @Override
  public boolean isTraceEnabled() {
    return false;
  }

  @Override
  public boolean isDebugEnabled() {
    return false;
  }

  @Override
  public boolean isInfoEnabled() {
    return format != null && name.startsWith("io.handsoff.");
  }

  @Override
  public boolean isWarnEnabled() {
    // That class warns once per frame of a stream that its client abandoned. The metrics count
    // those.
    return format != null && !name.equals("io.grpc.netty.NettyServerHandler");
  }

  @Override
  public boolean isErrorEnabled() {
    // A fault of the embedded server sends the user to its log.
    return format != null || name.startsWith("io.handsoff.");
  }

  @Override
  public void log(LoggingEvent event) {
    List<KeyValuePair> pairs = Objects.requireNonNullElse(event.getKeyValuePairs(), List.of());
    write(
        event.getLevel(),
        event.getMessage(),
        event.getArgumentArray(),
        pairs,
        event.getThrowable());
  }

  @Override
  protected void handleNormalizedLoggingCall(
      Level level,
      @Nullable Marker marker,
      String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable cause) {
    write(level, pattern, arguments, List.of(), cause);
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  private void write(
      Level level,
      String pattern,
      Object @Nullable [] arguments,
      List<KeyValuePair> pairs,
      @Nullable Throwable cause) {
    Map<String, Object> fields = new LinkedHashMap<>();
    pairs.forEach(pair -> fields.put(pair.key, Objects.requireNonNullElse(pair.value, "null")));
    if (cause != null) {
      StringWriter trace = new StringWriter();
      cause.printStackTrace(new PrintWriter(trace));
      fields.put("error", level == Level.ERROR ? trace.toString().strip() : cause.toString());
    }
    String message = String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments));
    System.err.println(
        Objects.requireNonNullElse(format, LogFormat.TEXT)
            .line(Instant.now(), level.name(), name, message, fields));
  }
}
