package io.handsoff.cli.files.source;

/** How much a file may hold. Past these limits it is refused before the memory is spent. */
public final class Size {
  /** As many doubles as the largest request, of 16 MiB, can carry. */
  public static final int MAX_NUMBERS = 2 << 20;

  /** Items of a list, or rows or columns: twice the phases that a server takes by default. */
  public static final int MAX_LENGTH = 200_000;

  /** Twice what a plant of 500 states and 200 inputs takes as indented JSON. */
  public static final int MAX_BYTES = 32 << 20;

  /** A problem file nests six deep; the rest is room for a better message than this limit's. */
  public static final int MAX_DEPTH = 16;

  /** Variables and fields of structs, in one file. */
  public static final int MAX_VARIABLES = 100_000;

  private Size() {}

  public static void checkNumbers(long rows, long columns, Place place)
      throws ProblemFileException {
    if (rows > MAX_NUMBERS || columns > MAX_NUMBERS || rows * columns > MAX_NUMBERS) {
      throw place.refuse(
          "more than " + MAX_NUMBERS + " numbers, which no request can carry; use a smaller model");
    }
  }

  public static void checkLength(long length, Place place) throws ProblemFileException {
    if (length > MAX_LENGTH) {
      throw place.refuse(
          "more than "
              + MAX_LENGTH
              + " rows, columns or items; keep only the problem's own data in it");
    }
  }

  static ProblemFileException tooManyBytes(Place place) {
    return place.refuse(
        "larger than " + (MAX_BYTES >> 20) + " MiB; keep only the problem's own data in it");
  }
}
