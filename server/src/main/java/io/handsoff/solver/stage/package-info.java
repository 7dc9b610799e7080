/**
 * A checked problem from one start, as a list of stages with an end, and what a plan or its
 * multipliers come to at each of them. Every method and every proof reads a problem in this form.
 */
@NullMarked
package io.handsoff.solver.stage;

import org.jspecify.annotations.NullMarked;
