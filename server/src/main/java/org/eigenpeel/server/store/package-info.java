/** The folder that all nodes share: uploads, job records, checkpoints and results. */
@NullMarked
package org.eigenpeel.server.store;

import org.jspecify.annotations.NullMarked;
