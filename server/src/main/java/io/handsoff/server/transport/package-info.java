/**
 * Netty as the server uses it: event loops, socket options and HTTP/2 settings. It knows nothing of
 * the solver, so any service can be put on it for comparison.
 */
@NullMarked
package io.handsoff.server.transport;

import org.jspecify.annotations.NullMarked;
