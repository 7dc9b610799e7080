/**
 * The Java client. {@link io.handsoff.client.HandsoffClient} solves and analyzes a {@link
 * io.handsoff.client.Problem}, and opens a {@link io.handsoff.client.ControlSession} to close the
 * loop. Values are immutable: arrays are copied on the way in and on the way out.
 */
@NullMarked
package io.handsoff.client;

import org.jspecify.annotations.NullMarked;
