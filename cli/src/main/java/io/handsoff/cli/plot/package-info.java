/**
 * Draws stacked plots as PNG or SVG, without a display. It knows nothing about control, and is the
 * only code that loads the charting libraries.
 */
@NullMarked
package io.handsoff.cli.plot;

import org.jspecify.annotations.NullMarked;
