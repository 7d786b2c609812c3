/** Round keeping, as plain classes that turn reports into effects, with no clock and no network. */
@NullMarked
package org.eigenpeel.coordinator.rounds;

import org.jspecify.annotations.NullMarked;
