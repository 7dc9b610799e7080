/**
 * What the server counts, and the HTTP port on which Prometheus and probes read it. Every label
 * value comes from an enum or from the server's own method names, never from a client.
 */
@NullMarked
package io.handsoff.server.metrics;

import org.jspecify.annotations.NullMarked;
