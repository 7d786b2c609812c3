package org.eigenpeel.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.concurrent.CancellationException;
import org.eigenpeel.solver.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The exit statuses, and what the user is told of each kind of fault. */
public final class ExitStatus {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;
    public static final int SHORT_OF_TOLERANCE = 3;
    /** What a shell reports for any command that Ctrl-C ended. */
    static final int INTERRUPTED = 130;

    private ExitStatus() {}

    static int explainUsage(ParameterException fault) {
        CommandLine line = fault.getCommandLine();
        PrintWriter err = line.getErr();
        explainOption(fault, err);
        if (line.getParent() == null) {
            err.println("The commands are "
                    + String.join(", ", line.getSubcommands().keySet()) + ".");
        } else {
            UnmatchedArgumentException.printSuggestions(fault, err);
        }
        err.println("Try '" + line.getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    static int explainOption(ParameterException fault, PrintWriter err) {
        String message = fault.getCause() instanceof BadInputException bad ? bad.getMessage() : fault.getMessage();
        err.println("eigenpeel: " + message);
        return BAD_INPUT;
    }

    static int explain(Throwable fault, PrintWriter err) {
        int status = FAILED;
        String message = null;
        for (Throwable cause = fault; cause != null && message == null; cause = cause.getCause()) {
            if (cause instanceof BadInputException) {
                status = BAD_INPUT;
                message = cause.getMessage();
            } else if (cause instanceof OutOfMemoryError) {
                message = "out of memory (" + cause.getMessage() + "). Ask for less, or allow more with --memory SIZE;"
                        + " a command without that option takes EIGENPEEL_OPTS=-Xmx16g or the like.";
            } else if (cause instanceof CancellationException) {
                message = "the job was cancelled";
            }
        }
        err.println("eigenpeel: " + (message == null ? describe(fault) : message));
        if (Boolean.getBoolean("eigenpeel.debug")) {
            fault.printStackTrace(err);
        }
        return status;
    }

    /** A message that was written for people stands alone; any other fault is a bug, and is named in full. */
    private static String describe(Throwable fault) {
        String message = fault.getMessage();
        Throwable cause = fault.getCause();
        if (cause != null && (message == null || message.equals(cause.toString()))) {
            return describe(cause);
        }
        boolean worded = fault instanceof IOException
                || fault instanceof UncheckedIOException
                || fault instanceof IllegalStateException
                || fault.getClass().getName().startsWith("org.eigenpeel.");
        if (fault instanceof FileSystemException) {
            return fault.toString();
        }
        return worded && message != null ? message : fault + " (EIGENPEEL_OPTS=-Deigenpeel.debug=true shows where)";
    }
}
