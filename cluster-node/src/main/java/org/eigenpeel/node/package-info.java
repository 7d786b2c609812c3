/** The actors that compute. A worker starts a shard for each attempt, the shard starts groups, and they start owners. */
@NullMarked
package org.eigenpeel.node;

import org.jspecify.annotations.NullMarked;
