/**
 * The linear programme of a prepared plant, and a proposed solution of it. Its rows are the
 * anti-stable modes, whatever the horizon; column k m + i is input i at step k.
 */
@NullMarked
package io.handsoff.solver.lp;

import org.jspecify.annotations.NullMarked;
