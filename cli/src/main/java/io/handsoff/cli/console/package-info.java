/** Where a command writes, and how it ends. */
@NullMarked
package io.handsoff.cli.console;

import org.jspecify.annotations.NullMarked;
