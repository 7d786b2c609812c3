/** Lines and numbers of a text, straight from its bytes and on all of a job's cores. */
@NullMarked
package org.eigenpeel.formats.scan;

import org.jspecify.annotations.NullMarked;
