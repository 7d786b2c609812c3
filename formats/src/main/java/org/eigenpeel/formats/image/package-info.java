/** Images as rows of pixels. */
@NullMarked
package org.eigenpeel.formats.image;

import org.jspecify.annotations.NullMarked;
