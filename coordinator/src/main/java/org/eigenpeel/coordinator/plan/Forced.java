package org.eigenpeel.coordinator.plan;

import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** What the system properties of tests and benchmarks narrow the planner's choice to. */
record Forced(@Nullable String route, @Nullable Integer nodes) {

    static Forced now() {
        return new Forced(System.getProperty(Planner.FORCED_ROUTE), Integer.getInteger(Planner.FORCED_NODES));
    }

    /** A route that may not run on a float32 copy takes the same steps without. */
    boolean allows(CandidatePlan plan, boolean mayRunOnCopy) {
        return (nodes == null || plan.nodes().size() == nodes)
                && (route == null
                        || (plan.route().label() + "+" + plan.search().label())
                                .startsWith(mayRunOnCopy ? route : route.replace("float32", "lanczos")));
    }

    BadInputException noRoute() {
        return new BadInputException(
                "No route suits this job" + (route == null ? "" : " and -D" + Planner.FORCED_ROUTE + "=" + route));
    }
}
