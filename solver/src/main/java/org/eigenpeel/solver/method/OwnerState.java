package org.eigenpeel.solver.method;

/** What an owner remembers between steps, and how its method moves it. */
interface OwnerState {

    OwnerStatus step(OwnerTask.Step step);

    OwnerStatus finish(OwnerTask.Publish end);
}
