/** YAML and JSON as a tree of text, with the line of each value. It knows no key. */
@NullMarked
package io.handsoff.cli.files.yaml;

import org.jspecify.annotations.NullMarked;
