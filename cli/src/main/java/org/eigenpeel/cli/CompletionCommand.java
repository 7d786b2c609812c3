package org.eigenpeel.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        description = "Print a completion script for bash and zsh.",
        footer = {
            "%nExamples:",
            "  source <(eigenpeel completion)",
            "  eigenpeel completion > ~/.eigenpeel-completion.sh"
        })
final class CompletionCommand extends Subcommand {
    @Override
    public Integer call() {
        out().print(AutoComplete.bash("eigenpeel", Main.commandLine("")));
        return ExitStatus.DONE;
    }
}
