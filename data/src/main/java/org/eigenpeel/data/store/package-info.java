/** Rows kept for more than one pass. */
@NullMarked
package org.eigenpeel.data.store;

import org.jspecify.annotations.NullMarked;
