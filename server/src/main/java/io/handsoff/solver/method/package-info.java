/**
 * Ways to find a plan for some stages over one horizon. Each has its answers judged by the
 * certificate.
 */
@NullMarked
package io.handsoff.solver.method;

import org.jspecify.annotations.NullMarked;
