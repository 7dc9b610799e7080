/** Plans and what they are made for, between the programme's columns and the plant's own units. */
@NullMarked
package io.handsoff.solver.plan;

import org.jspecify.annotations.NullMarked;
