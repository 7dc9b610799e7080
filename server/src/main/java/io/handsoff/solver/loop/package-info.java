/**
 * Receding-horizon control (Theorems 3 and 4). Each step estimates, aims, plans and rounds, and
 * replaces one immutable loop state.
 */
@NullMarked
package io.handsoff.solver.loop;

import org.jspecify.annotations.NullMarked;
