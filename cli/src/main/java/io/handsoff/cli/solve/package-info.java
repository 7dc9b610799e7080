/** {@code handsoff solve}: the plan from a state. */
@NullMarked
package io.handsoff.cli.solve;

import org.jspecify.annotations.NullMarked;
