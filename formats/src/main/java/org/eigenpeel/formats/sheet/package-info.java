/** Sheets of .xlsx workbooks. */
@NullMarked
package org.eigenpeel.formats.sheet;

import org.jspecify.annotations.NullMarked;
