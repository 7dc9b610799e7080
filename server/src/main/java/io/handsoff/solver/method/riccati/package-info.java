/**
 * An interior-point method whose Newton steps are Riccati recursions, so that its time and memory
 * grow in proportion to the horizon, however many limits a plan touches. It takes second-order
 * cones.
 */
@NullMarked
package io.handsoff.solver.method.riccati;

import org.jspecify.annotations.NullMarked;
