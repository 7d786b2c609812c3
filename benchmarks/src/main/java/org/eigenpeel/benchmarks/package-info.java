/** Eigenpeel's side of the benchmarks. */
@NullMarked
package org.eigenpeel.benchmarks;

import org.jspecify.annotations.NullMarked;
