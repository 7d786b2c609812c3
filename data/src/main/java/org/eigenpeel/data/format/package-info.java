/** What a file format is given, and what it must offer. */
@NullMarked
package org.eigenpeel.data.format;

import org.jspecify.annotations.NullMarked;
