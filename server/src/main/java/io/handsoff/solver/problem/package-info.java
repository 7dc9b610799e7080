/**
 * The values that enter and leave the solver. They mirror the wire contract without depending on
 * it. Whoever makes one hands its arrays over: nobody writes to them afterwards.
 */
@NullMarked
package io.handsoff.solver.problem;

import org.jspecify.annotations.NullMarked;
