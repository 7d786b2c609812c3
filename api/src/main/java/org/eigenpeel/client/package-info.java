/** The client of a cluster's HTTP API. */
@NullMarked
package org.eigenpeel.client;

import org.jspecify.annotations.NullMarked;
