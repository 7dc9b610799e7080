/**
 * Which method and which horizon; the least violation, the earliest arrival, and what is out of
 * reach.
 */
@NullMarked
package io.handsoff.solver.planning;

import org.jspecify.annotations.NullMarked;
