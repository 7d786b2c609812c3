package org.eigenpeel.cli;

import java.io.IOException;
import java.nio.file.Path;

/** The launcher jar's main class. It adds two commands that are for programs, and so appear in no help. */
public final class Entry {
    private Entry() {}

    public static void main(String[] arguments) throws IOException {
        String command = arguments.length == 0 ? "" : arguments[0];
        if (command.equals("serve-pipe") && arguments.length > 1) {
            configure();
            SafeExit.install();
            PipeServer.serve(Path.of(arguments[1]));
        } else if (command.equals("sample-jobs")) {
            configure();
            System.exit(SampleJobs.run());
        } else {
            Main.main(arguments);
        }
    }

    private static void configure() {
        Logging.configure(false);
        System.setProperty("eigenpeel.command", "true");
    }
}
