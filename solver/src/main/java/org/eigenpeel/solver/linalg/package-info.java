/** Dense linear algebra off the heap. BLAS is called on ND4J's buffers directly, as a small ND4J op costs 100 times more. */
@NullMarked
package org.eigenpeel.solver.linalg;

import org.jspecify.annotations.NullMarked;
