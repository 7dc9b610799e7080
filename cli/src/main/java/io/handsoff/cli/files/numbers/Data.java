package io.handsoff.cli.files.numbers;

/** What a file holds under one name: a matrix, or an array of three dimensions. */
public sealed interface Data permits Numbers, Cube {
  /** How many numbers it has. */
  long count();
}
