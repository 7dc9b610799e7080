/**
 * The paper's results, each under its own name: Theorem 1 in {@link
 * io.handsoff.solver.theorems.ZeroInputBound}, Theorem 2 in {@link
 * io.handsoff.solver.theorems.AdaptiveHorizon}, and the coordinates that both use.
 */
@NullMarked
package io.handsoff.solver.theorems;

import org.jspecify.annotations.NullMarked;
