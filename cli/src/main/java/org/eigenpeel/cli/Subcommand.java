package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Spec;

/** A command, which returns its exit status. Results go to {@link #out}, everything else to {@link #err}. */
abstract class Subcommand implements Callable<Integer> {
    private @Nullable CommandSpec spec;

    @Spec
    final void setSpec(CommandSpec spec) {
        this.spec = spec;
        spec.usageMessage().sectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new OptionHeadings());
    }

    final PrintWriter out() {
        return requireNonNull(spec).commandLine().getOut();
    }

    final PrintWriter err() {
        return requireNonNull(spec).commandLine().getErr();
    }

    /** For rows in bulk. Unlike {@code System.out}, it tells when the reader has gone or the disk is full. */
    static OutputStream standardOutput() {
        return new FileOutputStream(FileDescriptor.out);
    }
}
