/**
 * The client's transport: names, connections, TLS, failover and threads. It knows the wire contract
 * and none of the client's values. It is no API, and may change with any release.
 */
@NullMarked
package io.handsoff.client.internal;

import org.jspecify.annotations.NullMarked;
