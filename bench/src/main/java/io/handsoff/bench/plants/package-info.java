/**
 * The paper's spacecraft, alone and in formations of any size, whose optimal costs are known by
 * construction.
 */
@NullMarked
package io.handsoff.bench.plants;

import org.jspecify.annotations.NullMarked;
