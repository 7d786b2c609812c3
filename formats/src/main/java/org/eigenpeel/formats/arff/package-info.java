/** Weka's and OpenML's ARFF tables. */
@NullMarked
package org.eigenpeel.formats.arff;

import org.jspecify.annotations.NullMarked;
