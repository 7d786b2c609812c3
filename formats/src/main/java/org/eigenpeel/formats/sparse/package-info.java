/** Formats that list their entries: Matrix Market, LIBSVM and SciPy's archives. */
@NullMarked
package org.eigenpeel.formats.sparse;

import org.jspecify.annotations.NullMarked;
