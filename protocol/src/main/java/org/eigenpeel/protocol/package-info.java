/**
 * What coordinators and workers say to each other. Any message between nodes may be lost, late or repeated. So each
 * attempt has its own actors, passes and rounds are numbered, requests are safe to repeat, and whoever lacks an answer
 * asks again.
 */
@NullMarked
package org.eigenpeel.protocol;

import org.jspecify.annotations.NullMarked;
