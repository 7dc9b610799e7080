/**
 * The mathematics, on Commons Math and the JDK alone. {@link io.handsoff.solver.PreparedProblem} is
 * the way in. It serves the server, and is no API for users.
 */
@NullMarked
package io.handsoff.solver;

import org.jspecify.annotations.NullMarked;
