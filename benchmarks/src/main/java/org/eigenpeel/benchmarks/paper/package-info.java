/** Plays the runs of the paper's experiments on the real actors. {@code benchmarks/paper} chooses and draws them. */
@NullMarked
package org.eigenpeel.benchmarks.paper;

import org.jspecify.annotations.NullMarked;
