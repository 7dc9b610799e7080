/**
 * Between the bytes of the contract and the solver's values, in both directions. Nothing here
 * solves, waits or keeps state.
 */
@NullMarked
package io.handsoff.server.wire;

import org.jspecify.annotations.NullMarked;
