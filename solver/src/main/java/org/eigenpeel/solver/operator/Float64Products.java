package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;

/** Makes a dense operator's products in float64 also for float32 vectors, as narrowing its cells costs what float32 saves. */
final class Float64Products {

    private final Scratch given;
    private final Scratch made;

    Float64Products(Arena arena) {
        given = new Scratch(arena);
        made = new Scratch(arena);
    }

    /** The {@code product} sets its second block from its first. */
    void apply(Tile x, Tile out, BiConsumer<Tile, Tile> product) {
        if (!x.single()) {
            product.accept(x, out);
            return;
        }
        Tile wide = given.tile(x.rows(), x.columns(), false);
        Tile result = made.tile(out.rows(), out.columns(), false);
        Conversion.copy(x, wide);
        product.accept(wide, result);
        Conversion.copy(result, out);
    }
}
