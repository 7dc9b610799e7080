/** A problem as the user gave it, and what several commands show of it. */
@NullMarked
package io.handsoff.cli.scenario;

import org.jspecify.annotations.NullMarked;
