/**
 * {@code handsoff serve}: its flags and their environment variables, its log, and its end on a
 * signal. The server itself is {@code io.handsoff.server}.
 */
@NullMarked
package io.handsoff.cli.serve;

import org.jspecify.annotations.NullMarked;
