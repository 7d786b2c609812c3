/** Does in the build the linking that a cold JVM would do in every run. */
@NullMarked
package org.eigenpeel.prelink;

import org.jspecify.annotations.NullMarked;
