package org.eigenpeel.cli;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Model;
import org.eigenpeel.formats.model.ModelJson;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;

/** A local engine that starts before the options are parsed, since both take a good part of a short run. */
final class HeadStart {
    private static @Nullable Resources guessed;
    private static @Nullable Eigenpeel started;

    private HeadStart() {}

    /** Starts an engine, and the JSON binding, if the command line looks as if it will need them. */
    static synchronized void consider(List<String> arguments) {
        boolean fits = (arguments.size() > 1 && arguments.get(0).equals("fit")) || arguments.indexOf("demo") == 0;
        if (!Collections.disjoint(arguments, List.of("-h", "--help", "-V", "--version"))) {
            return;
        }
        if (fits ? needsJson(arguments) : arguments.indexOf("transform") == 0) {
            ModelJson.warmUp();
        }
        if (!fits) {
            return;
        }
        try {
            Resources resources = ResourceOptions.glance(arguments);
            started = Eigenpeel.local(resources.memory(), resources.threads());
            guessed = resources;
        } catch (BadInputException | IllegalArgumentException malformed) {
            // The parser will find the same fault, and explain it.
            started = null;
        }
    }

    private static boolean needsJson(List<String> arguments) {
        for (String argument : arguments) {
            if (argument.equals("--json") || argument.startsWith("--out") || argument.startsWith("--warm-start")) {
                return true;
            }
        }
        return false;
    }

    /**
     * Runs a fit. The early engine is then left to end with the process, which is quicker than stopping its threads: a job
     * has let go of everything by the time that it gives its model.
     */
    static Model fit(Resources resources, Function<Eigenpeel, Model> job) {
        Eigenpeel early = early();
        Eigenpeel engine = take(resources);
        boolean endsWithProcess = false;
        try {
            Model model = job.apply(engine);
            endsWithProcess = engine.equals(early);
            return model;
        } finally {
            if (!endsWithProcess) {
                engine.close();
            }
        }
    }

    private static synchronized @Nullable Eigenpeel early() {
        return started;
    }

    /** The early engine if it has these resources, or else a new one. The caller closes it. */
    static synchronized Eigenpeel take(Resources resources) {
        Eigenpeel early = started;
        if (early != null && resources.equals(guessed)) {
            started = null;
            return early;
        }
        discard();
        return Eigenpeel.local(resources.memory(), resources.threads());
    }

    /** The JVM must not exit while another thread is loading native libraries. */
    static synchronized void discard() {
        if (started != null) {
            started.close();
            started = null;
        }
    }
}
