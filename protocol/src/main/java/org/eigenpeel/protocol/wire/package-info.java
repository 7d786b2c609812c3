/** Messages as bytes. */
@NullMarked
package org.eigenpeel.protocol.wire;

import org.jspecify.annotations.NullMarked;
