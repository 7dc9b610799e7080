package io.handsoff.cli.files.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A text file, decoded and rid of what editors leave unseen. Lines end in a line feed.
 *
 * @param codePage whether it was no Unicode. Numbers are the same in every Windows code page, but
 *     letters outside ASCII are then a guess.
 */
public record Text(String content, boolean codePage) {

  public static Text read(Path path, Place place) throws IOException, ProblemFileException {
    try (InputStream in = Files.newInputStream(path)) {
      return read(in, place);
    }
  }

  public static Text read(InputStream in, Place place) throws IOException, ProblemFileException {
    byte[] bytes = in.readNBytes(Size.MAX_BYTES + 1);
    if (bytes.length > Size.MAX_BYTES) {
      throw Size.tooManyBytes(place);
    }
    return decode(bytes, place);
  }

  public static String whyUnreadable(Path path, IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "no permission to read it";
    }
    return Files.isDirectory(path) ? "a folder, not a file" : "unreadable (" + e.getMessage() + ")";
  }

  private static Text decode(byte[] bytes, Place place) throws ProblemFileException {
    Charset charset = unicodeForm(bytes);
    try {
      String decoded = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return new Text(clean(decoded, place), false);
    } catch (CharacterCodingException e) {
      if (!charset.equals(UTF_8)) {
        throw notText(place);
      }
      // A mark of UTF-8 outlives an edit in a code page.
      int start = startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0;
      Charset western = Charset.forName("windows-1252");
      return new Text(clean(new String(bytes, start, bytes.length - start, western), place), true);
    }
  }

  /** By the byte-order mark, or else by the zero bytes of the first character, as YAML does. */
  private static Charset unicodeForm(byte[] bytes) {
    if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0)) {
      return Charset.forName("UTF-32BE");
    }
    if (startsWith(bytes, 0xFE, 0xFF) || startsWith(bytes, 0)) {
      return UTF_16BE;
    }
    return startsWith(bytes, 0xFF, 0xFE) || (bytes.length >= 2 && bytes[1] == 0) ? UTF_16LE : UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private static String clean(String text, Place place) throws ProblemFileException {
    // DOS tools end a file with Ctrl-Z.
    int end = text.endsWith("\u001A") ? text.length() - 1 : text.length();
    StringBuilder clean = new StringBuilder(end);
    int line = 1;
    for (int i = 0; i < end; i++) {
      char c = text.charAt(i);
      if (c == '\n' || (c == '\r' && !text.startsWith("\n", i + 1) && !doubled(text, i))) {
        clean.append('\n');
        line++;
      } else if (c == '\f' || Character.getType(c) == Character.SPACE_SEPARATOR) {
        clean.append(' ');
      } else if (c == '\0') {
        throw notText(place);
      } else if (Character.isISOControl(c) && c != '\t' && c != '\r') {
        throw place
            .atLine(line)
            .refuse("the control character U+%04X is not text; delete it".formatted((int) c));
      } else if (c != '\r' && !isInvisible(c)) {
        clean.append(c);
      }
    }
    return clean.toString();
  }

  /** For text that comes decoded, as a workbook's does. */
  public static String withPlainSpaces(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isInvisible(c)) {
        plain.append(Character.isWhitespace(c) || Character.isSpaceChar(c) ? ' ' : c);
      }
    }
    return plain.toString();
  }

  /** Python's csv module ends lines with CR CR LF on Windows, unless told not to. */
  private static boolean doubled(String text, int i) {
    return text.startsWith("\r\r\n", i);
  }

  /** Byte-order marks, zero-width spaces and direction marks, which come with pasted text. */
  private static boolean isInvisible(char c) {
    return c == 0xFEFF || c == 0x200B || c == 0x200E || c == 0x200F || c == 0x2060;
  }

  private static ProblemFileException notText(Place place) {
    return place.refuse("not a text file, or a damaged one; save it as UTF-8 text");
  }
}
