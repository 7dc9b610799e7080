/**
 * The files that hold numbers: tables, workbooks, and what MATLAB, Octave and NumPy save. The first
 * bytes tell the format, and no reader knows what the numbers are for.
 */
@NullMarked
package io.handsoff.cli.files.data;

import org.jspecify.annotations.NullMarked;
