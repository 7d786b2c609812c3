/** Sheets of .xlsx workbooks. */
@NullMarked
package org.eigenpeel.data.sheet;

import org.jspecify.annotations.NullMarked;
