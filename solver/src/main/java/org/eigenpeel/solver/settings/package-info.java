/** What a job is asked to do. */
@NullMarked
package org.eigenpeel.solver.settings;

import org.jspecify.annotations.NullMarked;
