/** The HTTP API that every node serves. docs/openapi.yaml describes it. */
@NullMarked
package org.eigenpeel.server.http;

import org.jspecify.annotations.NullMarked;
