/**
 * A bounded linear programme with few rows, and what its engines share. Both climb its dual
 * function, which is concave and linear between the switching planes y' G_j = 1 and -1.
 */
@NullMarked
package io.handsoff.solver.lp;

import org.jspecify.annotations.NullMarked;
