/**
 * Where something was written, and how it is refused: places, the decoding of text, the limits on
 * size, and the word that a mistyped one was meant to be.
 */
@NullMarked
package io.handsoff.cli.files.source;

import org.jspecify.annotations.NullMarked;
