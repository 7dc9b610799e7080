/**
 * What a benchmark found, beside its target, and how that goes into a page whose other text is
 * written by hand.
 */
@NullMarked
package io.handsoff.bench.report;

import org.jspecify.annotations.NullMarked;
