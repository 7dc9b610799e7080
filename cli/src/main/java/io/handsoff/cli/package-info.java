/**
 * The command line. Each command has a package of its own. It reaches the solver only through the
 * client, whether the server is embedded or remote.
 */
@NullMarked
package io.handsoff.cli;

import org.jspecify.annotations.NullMarked;
