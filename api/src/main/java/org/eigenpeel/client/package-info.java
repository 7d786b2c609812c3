/** A cluster node wired together, and the client that talks to one. */
@NullMarked
package org.eigenpeel.client;

import org.jspecify.annotations.NullMarked;
