/** Numbers, tables, CSV and JSON as text. Like {@code plot}, it knows nothing about control. */
@NullMarked
package io.handsoff.cli.format;

import org.jspecify.annotations.NullMarked;
