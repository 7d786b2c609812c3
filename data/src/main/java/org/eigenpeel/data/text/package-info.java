/** Delimited text: CSV and TSV in their many dialects. */
@NullMarked
package org.eigenpeel.data.text;

import org.jspecify.annotations.NullMarked;
