/** The paper's test problems, whose true eigenvectors are known. */
@NullMarked
package org.eigenpeel.synthetic;

import org.jspecify.annotations.NullMarked;
