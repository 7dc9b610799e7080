/**
 * The condensed method: the states are eliminated, which leaves a linear programme with a column
 * for each input and step, a row for each equation of the end, and a row for each step of a limit
 * that is needed.
 */
@NullMarked
package io.handsoff.solver.method.condensed;

import org.jspecify.annotations.NullMarked;
