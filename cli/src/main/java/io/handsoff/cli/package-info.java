/**
 * The command line: {@code solve}, {@code analyze} and {@code simulate}. It reaches the solver only
 * through the client, whether the server is embedded or remote.
 */
@NullMarked
package io.handsoff.cli;

import org.jspecify.annotations.NullMarked;
