/** {@code handsoff analyze}: the modes, and what can be reached. */
@NullMarked
package io.handsoff.cli.analyze;

import org.jspecify.annotations.NullMarked;
