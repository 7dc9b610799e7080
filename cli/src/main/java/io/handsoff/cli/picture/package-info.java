/** What the picture of a plan, of a loop or of many runs shows. {@code plot} draws it. */
@NullMarked
package io.handsoff.cli.picture;

import org.jspecify.annotations.NullMarked;
