package org.eigenpeel.formats.model;

import java.util.LinkedHashMap;
import java.util.Map;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/** The {@code options} object of {@code model.json}, where null stands for "not given". */
final class OptionsJson {
    private OptionsJson() {}

    static Map<String, @Nullable Object> fields(SolverSettings settings, ReadOptions reading) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("k", settings.components());
        json.put("variance", settings.variance());
        json.put("matrix", settings.matrix());
        json.put("which", settings.which());
        json.put("center", settings.center());
        json.put("scale", settings.scale());
        json.put("method", settings.method());
        json.put("schedule", settings.schedule());
        json.put("local_steps", settings.localSteps());
        json.put("step", settings.step());
        json.put("tol", settings.tolerance());
        json.put("max_rounds", settings.maxRounds());
        json.put("rounds", settings.rounds());
        json.put("batch", settings.batch());
        json.put("epochs", settings.epochs());
        json.put("groups", settings.groups());
        json.put("layout", settings.layout());
        json.put("seed", settings.seed());
        json.put("columns", reading.columns());
        json.put("exclude", reading.exclude());
        json.put("missing", reading.missingPolicy());
        json.put("transpose", reading.transpose());
        json.put("label", reading.label());
        json.put("delimiter", reading.delimiter());
        json.put("decimal", reading.decimal());
        json.put("header", reading.header());
        json.put("encoding", reading.encoding());
        json.put("member", reading.member());
        json.put("features", reading.features());
        json.put("first_index", reading.firstIndex());
        return json;
    }

    static SolverSettings settings(JsonFields json) {
        try {
            return SolverSettings.builder()
                    .components(json.optional("k", json::integer))
                    .variance(json.optional("variance", json::number))
                    .matrix(json.flag("matrix"))
                    .which(json.choice("which", Which.values()))
                    .center(json.flag("center"))
                    .scale(json.flag("scale"))
                    .method(json.choice("method", Method.values()))
                    .schedule(json.choice("schedule", Schedule.values()))
                    .localSteps(json.integer("local_steps"))
                    .step(json.optional("step", json::number))
                    .tolerance(json.number("tol"))
                    .maxRounds(json.optional("max_rounds", json::integer))
                    .rounds(json.optional("rounds", json::integer))
                    .batch(json.optional("batch", json::integer))
                    .epochs(json.integer("epochs"))
                    .groups(json.optional("groups", json::integer))
                    .layout(json.optional("layout", name -> json.choice(name, Layout.values())))
                    .seed(json.wide("seed"))
                    .build();
        } catch (BadInputException refused) {
            throw new Damage("the options in model.json make no sense (" + refused.getMessage() + ")");
        }
    }

    static ReadOptions readOptions(JsonFields json) {
        return ReadOptions.builder()
                .columns(json.texts("columns"))
                .exclude(json.texts("exclude"))
                .missing(json.choice("missing", Missing.values()))
                .transpose(json.flag("transpose"))
                .label(json.optional("label", json::text))
                .delimiter(json.optional("delimiter", json::letter))
                .decimal(json.optional("decimal", json::letter))
                .header(json.optional("header", json::flag))
                .encoding(json.optional("encoding", json::text))
                .member(json.optional("member", json::text))
                .features(json.optional("features", json::integer))
                .firstIndex(json.optional("first_index", json::integer))
                .build();
    }
}
