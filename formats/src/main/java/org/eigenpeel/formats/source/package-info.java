/** What a file format is given, and what it must offer. */
@NullMarked
package org.eigenpeel.formats.source;

import org.jspecify.annotations.NullMarked;
