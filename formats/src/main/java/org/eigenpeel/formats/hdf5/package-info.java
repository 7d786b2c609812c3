/** HDF5: AnnData, 10x Genomics, NetCDF-4 and plain arrays. jHDF reads the structure, and rows are read from where it points. */
@NullMarked
package org.eigenpeel.formats.hdf5;

import org.jspecify.annotations.NullMarked;
