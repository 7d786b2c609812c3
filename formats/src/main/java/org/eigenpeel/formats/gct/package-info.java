/** The GCT tables of gene expression. */
@NullMarked
package org.eigenpeel.formats.gct;

import org.jspecify.annotations.NullMarked;
