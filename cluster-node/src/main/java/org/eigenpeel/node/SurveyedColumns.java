package org.eigenpeel.node;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.ColumnSurvey;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.ColumnOperator;
import org.eigenpeel.solver.operator.Float32Copy;
import org.eigenpeel.solver.operator.MixedShortSide;
import org.eigenpeel.solver.operator.ShortSide;
import org.eigenpeel.solver.operator.StandardisedRows;
import org.eigenpeel.solver.rows.ColumnBlocks;

/** Dense data that has been read by columns, and the operators that come of it. */
record SurveyedColumns(ColumnBlocks blocks, ColumnSurvey survey) {

    ShortSide shortSide(double unit, Lanes lanes, Arena arena) {
        Standardisation standard = survey.standardisation();
        double factor = standard.cellFactor(unit);
        Tile copy = survey.float32Copy();
        return copy != null && Float32Copy.isInRange(factor)
                ? new MixedShortSide(
                        rows(unit, lanes, arena), new Float32Copy(copy, factor, lanes, arena), lanes, arena)
                : new ColumnOperator(blocks, standard, unit, lanes, arena);
    }

    /** For blocks that are not held. */
    StandardisedRows rows(double unit, Lanes lanes, Arena arena) {
        return new ColumnOperator(blocks.forRuns(), survey.standardisation(), unit, lanes, arena);
    }
}
