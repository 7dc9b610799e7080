/**
 * How far out a steady plant's state can be and still be steered, and the direction that limits it.
 */
@NullMarked
package io.handsoff.solver.reach;

import org.jspecify.annotations.NullMarked;
