/** Tables with named columns: which cells are numbers, where the header is, and which columns are used. */
@NullMarked
package org.eigenpeel.formats.columns;

import org.jspecify.annotations.NullMarked;
