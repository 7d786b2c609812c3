/** Dense arrays stored as binary cells: NumPy's .npy, IDX, and arrays in memory. */
@NullMarked
package org.eigenpeel.formats.binary;

import org.jspecify.annotations.NullMarked;
