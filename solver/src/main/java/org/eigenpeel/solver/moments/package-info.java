/** Means, variances and the covariance, in one pass and without cancellation. */
@NullMarked
package org.eigenpeel.solver.moments;

import org.jspecify.annotations.NullMarked;
