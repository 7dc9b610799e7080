/**
 * The Kalman filter of a stream with sensors. Readings wait in a chain until some thread has the
 * time to filter them, so the estimate does not depend on when that is.
 */
@NullMarked
package io.handsoff.solver.loop.estimation;

import org.jspecify.annotations.NullMarked;
