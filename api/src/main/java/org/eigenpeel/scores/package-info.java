/** Rows to their scores on a model's components, and back. */
@NullMarked
package org.eigenpeel.scores;

import org.jspecify.annotations.NullMarked;
