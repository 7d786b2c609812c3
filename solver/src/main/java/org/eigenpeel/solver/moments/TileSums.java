package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;

/** Sums whose products lie in a tile of their own. */
interface TileSums extends Sums {
    /** The lower triangle of the rows' scatter about their own mean, if it was asked for. No rows can be added afterwards. */
    Tile scatter();
}
