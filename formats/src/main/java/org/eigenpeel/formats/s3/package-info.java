/** Object storage as a read-only file system, so that every format reads it as it reads files. */
@NullMarked
package org.eigenpeel.formats.s3;

import org.jspecify.annotations.NullMarked;
