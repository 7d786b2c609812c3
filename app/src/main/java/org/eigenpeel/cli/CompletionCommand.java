package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        description = "Print a completion script for bash and zsh.",
        footer = {"%nExample:", "  source <(eigenpeel completion)"})
final class CompletionCommand implements Runnable {
    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        // Not println: a shell script's lines end the same way everywhere.
        requireNonNull(spec).commandLine().getOut().print(AutoComplete.bash("eigenpeel", Main.commandLine("")));
    }
}
