/** What a job gives back. */
@NullMarked
package org.eigenpeel.solver.result;

import org.jspecify.annotations.NullMarked;
