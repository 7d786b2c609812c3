/** The model folder's page of plots. Its size and its cost are bounded, whatever the size of the job. */
@NullMarked
package org.eigenpeel.report;

import org.jspecify.annotations.NullMarked;
