/**
 * Two ways to solve one linear programme. Both climb its dual function, which is concave and linear
 * between the switching planes y' G_j = 1 and -1. Nothing that they return is trusted.
 */
@NullMarked
package io.handsoff.solver.lp.engine;

import org.jspecify.annotations.NullMarked;
