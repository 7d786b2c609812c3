/** Parquet, read a page at a time with Parquet's own decoders and without Hadoop. */
@NullMarked
package org.eigenpeel.formats.parquet;

import org.jspecify.annotations.NullMarked;
