/**
 * The benchmarks' command line. It runs each part in turn, and writes what the part measured into
 * the performance page.
 */
@NullMarked
package io.handsoff.bench;

import org.jspecify.annotations.NullMarked;
