/** A node: how it joins a cluster, and how its connections are secured. */
@NullMarked
package org.eigenpeel.server.node;

import org.jspecify.annotations.NullMarked;
