/** Inputs as tables of numeric rows. */
@NullMarked
package org.eigenpeel.formats;

import org.jspecify.annotations.NullMarked;
