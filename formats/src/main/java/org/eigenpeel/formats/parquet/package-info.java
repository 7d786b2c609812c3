/** Parquet, read a page at a time and without Hadoop. */
@NullMarked
package org.eigenpeel.formats.parquet;

import org.jspecify.annotations.NullMarked;
