/** The engine in which Commons Math's {@code SimplexSolver} chooses the steps. */
@NullMarked
package io.handsoff.solver.lp.commonsmath;

import org.jspecify.annotations.NullMarked;
