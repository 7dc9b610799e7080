/**
 * The keys of a problem file, and what they mean in the contract's terms. What is wrong or could be
 * read in two ways is refused with the file, the line and the remedy.
 */
@NullMarked
package io.handsoff.cli.files;

import org.jspecify.annotations.NullMarked;
