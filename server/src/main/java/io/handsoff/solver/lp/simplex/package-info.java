/** The bounded dual simplex method, and the guesses that shorten its way. */
@NullMarked
package io.handsoff.solver.lp.simplex;

import org.jspecify.annotations.NullMarked;
