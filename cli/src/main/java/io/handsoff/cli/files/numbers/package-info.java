/**
 * Numbers as people write them: numerals, arithmetic on parameters, and matrices as text. Each row
 * keeps its place, and is fitted to the shape that is due.
 */
@NullMarked
package io.handsoff.cli.files.numbers;

import org.jspecify.annotations.NullMarked;
