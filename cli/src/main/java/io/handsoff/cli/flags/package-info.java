/** The flags that several commands share, with the servers and the files that they name. */
@NullMarked
package io.handsoff.cli.flags;

import org.jspecify.annotations.NullMarked;
