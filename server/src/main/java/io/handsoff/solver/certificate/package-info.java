/**
 * The proofs. Only {@link io.handsoff.solver.certificate.Certificate} makes a Proof of a plan or a
 * Refutation of all plans. It reads the stages, the inputs and the multipliers, and knows no
 * method.
 */
@NullMarked
package io.handsoff.solver.certificate;

import org.jspecify.annotations.NullMarked;
