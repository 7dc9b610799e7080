/** {@code handsoff simulate}: the control loop against a simulated plant. */
@NullMarked
package io.handsoff.cli.simulate;

import org.jspecify.annotations.NullMarked;
