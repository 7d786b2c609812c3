/**
 * What coordinators and workers say to each other. Any message between nodes may be lost, late or repeated: each names
 * its attempt and round, requests are safe to repeat, and whoever lacks an answer asks again.
 */
@NullMarked
package org.eigenpeel.protocol;

import org.jspecify.annotations.NullMarked;
