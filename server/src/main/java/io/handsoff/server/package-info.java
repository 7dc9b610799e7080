/**
 * The solver as a gRPC service. {@code HandsoffServer} and {@code ServerSettings} are the API; the
 * packages below this one are its parts, and may change in any release.
 */
@NullMarked
package io.handsoff.server;

import org.jspecify.annotations.NullMarked;
