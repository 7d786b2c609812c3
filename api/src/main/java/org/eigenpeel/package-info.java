/**
 * Principal components by parallel deflation, in this JVM or on a cluster.
 *
 * <p>{@link org.eigenpeel.Eigenpeel} takes {@link org.eigenpeel.Data} and {@link org.eigenpeel.Settings}, and gives a
 * {@link org.eigenpeel.Model}. This package is the whole public API; those below it may change in any release.
 */
@NullMarked
package org.eigenpeel;

import org.jspecify.annotations.NullMarked;
