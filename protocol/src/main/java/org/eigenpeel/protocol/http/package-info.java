/** The JSON that the HTTP API takes and gives. Every field name here is a public promise. */
@NullMarked
package org.eigenpeel.protocol.http;

import org.jspecify.annotations.NullMarked;
