/**
 * Benchmarks of the running service. Each starts the real server and one that does no work, as
 * processes on loopback, and loads them in turn with the same client.
 */
@NullMarked
package io.handsoff.bench.service;

import org.jspecify.annotations.NullMarked;
