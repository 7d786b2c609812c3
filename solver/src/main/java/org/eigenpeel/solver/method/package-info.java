/**
 * What owners and groups compute in a round. An owner finds one eigenvector, and a group multiplies the vectors of
 * consecutive owners as one block. "The paper" is Liao, Su and Kyrillidis, "Provable Model-Parallel Distributed PCA
 * with Parallel Deflation". All figures here are in the operator's units, which are near 1.
 */
@NullMarked
package org.eigenpeel.solver.method;

import org.jspecify.annotations.NullMarked;
