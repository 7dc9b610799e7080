/** {@code handsoff tune}: fuel against settling time. */
@NullMarked
package io.handsoff.cli.tune;

import org.jspecify.annotations.NullMarked;
