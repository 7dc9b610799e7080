package io.handsoff.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;

/** Standard output or error. A reader such as {@code head} may leave early, which is no fault. */
public final class StandardStream extends FileOutputStream {
  private StandardStream(FileDescriptor stream) {
    super(stream);
  }

  /** Files and pipes get UTF-8 in any locale, as JSON requires. */
  public static PrintWriter writer(FileDescriptor stream) {
    String ofTerminal = System.getProperty("sun.stdout.encoding", UTF_8.name());
    Charset charset = Charset.isSupported(ofTerminal) ? Charset.forName(ofTerminal) : UTF_8;
    return new PrintWriter(new StandardStream(stream), false, charset);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      super.write(bytes, offset, length);
    } catch (IOException e) {
      // Java gives no error number: Unix says "Broken pipe", Windows "The pipe has been ended".
      if (!String.valueOf(e.getMessage()).contains("pipe")) {
        throw e;
      }
    }
  }
}
