package org.eigenpeel.cli;

import java.io.Console;

/** What can be known of the user's terminal. */
final class Terminal {
    private Terminal() {}

    /** The width of standard error's terminal, or 0 if it has none. The launcher knows; without it this is a guess. */
    static int errorColumns() {
        Integer told = Integer.getInteger("eigenpeel.columns");
        if (told != null) {
            return told;
        }
        return interactive() ? 80 : 0;
    }

    /** Whether standard input and standard output are both a terminal. */
    @SuppressWarnings("SystemConsoleNull") // From Java 22 on, isTerminal is asked as well.
    static boolean interactive() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }
}
