/**
 * Benchmarks of the solver alone, with no network: against other solvers of linear programmes, over
 * long horizons, and in preparing a plant.
 */
@NullMarked
package io.handsoff.bench.solver;

import org.jspecify.annotations.NullMarked;
