/** Inputs as tables of numeric rows. */
@NullMarked
package org.eigenpeel.data;

import org.jspecify.annotations.NullMarked;
