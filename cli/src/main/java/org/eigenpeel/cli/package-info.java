/** The command line, built on the public API. Internal: only the commands and their options are a promise. */
@NullMarked
package org.eigenpeel.cli;

import org.jspecify.annotations.NullMarked;
