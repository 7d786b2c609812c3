/** Rows kept for more than one pass. */
@NullMarked
package org.eigenpeel.formats.store;

import org.jspecify.annotations.NullMarked;
