/**
 * Reads a problem file, and the matrices that it refers to, as engineers and their tools save them.
 * What is wrong or could be read in two ways is refused with the file, the line and the remedy.
 */
@NullMarked
package io.handsoff.cli.files;

import org.jspecify.annotations.NullMarked;
