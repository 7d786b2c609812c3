/** The commands that run and look after a cluster. */
@NullMarked
package org.eigenpeel.cli.cluster;

import org.jspecify.annotations.NullMarked;
