/**
 * The proofs. Every plan passes {@link io.handsoff.solver.certificate.Certificate} and every claim
 * that there is none passes {@link io.handsoff.solver.certificate.Support}. Neither knows an
 * engine.
 */
@NullMarked
package io.handsoff.solver.certificate;

import org.jspecify.annotations.NullMarked;
