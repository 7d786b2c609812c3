/** PLINK 1's genotypes, which stay packed at four calls to the byte until they are used. */
@NullMarked
package org.eigenpeel.formats.plink;

import org.jspecify.annotations.NullMarked;
