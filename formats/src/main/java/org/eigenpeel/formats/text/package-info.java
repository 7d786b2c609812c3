/** Delimited text: CSV and TSV in their many dialects. */
@NullMarked
package org.eigenpeel.formats.text;

import org.jspecify.annotations.NullMarked;
