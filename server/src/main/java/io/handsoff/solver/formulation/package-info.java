/**
 * One class for each kind of problem. Each builds its programme, proves its own tail, and maps the
 * answer to the plant's units.
 */
@NullMarked
package io.handsoff.solver.formulation;

import org.jspecify.annotations.NullMarked;
