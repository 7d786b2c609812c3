/** What Eigenpeel writes: the model folder, and files of rows. Nothing is ever left half written. */
@NullMarked
package org.eigenpeel.formats.model;

import org.jspecify.annotations.NullMarked;
