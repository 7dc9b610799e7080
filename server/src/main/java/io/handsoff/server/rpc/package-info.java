/**
 * Solve, Control and Analyze. Each request becomes a job that decodes it, calls the solver and
 * encodes the reply; the calls themselves are touched only on their event loops.
 */
@NullMarked
package io.handsoff.server.rpc;

import org.jspecify.annotations.NullMarked;
