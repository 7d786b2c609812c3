/** The files of word embeddings and of vector search. */
@NullMarked
package org.eigenpeel.formats.vectors;

import org.jspecify.annotations.NullMarked;
