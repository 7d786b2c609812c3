/** Blocks of rows, as readers hand them to operators. */
@NullMarked
package org.eigenpeel.solver.rows;

import org.jspecify.annotations.NullMarked;
