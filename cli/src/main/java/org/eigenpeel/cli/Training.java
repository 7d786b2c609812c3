package org.eigenpeel.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** A few tiny jobs that load the classes of a usual run. The launcher runs them once, to make its class-data archive. */
public final class Training {
    private Training() {}

    public static void main(String[] arguments) throws IOException {
        Logging.configure(false);
        System.setProperty("eigenpeel.command", "true");
        Path folder = Files.createTempDirectory("eigenpeel-training");
        int status;
        try {
            status = rehearse(folder);
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
        System.exit(status);
    }

    private static int rehearse(Path folder) throws IOException {
        Path table =
                Files.writeString(folder.resolve("table.csv"), "a,b,c,name\n1,2.5,3,x\n2,1,4.5,y\n5,7,1,x\n3,3,8,y\n");
        Path array = folder.resolve("array.npy");
        Path packed = folder.resolve("array.npy.gz");
        String model = folder.resolve("model").toString();
        int status = run("generate", "-d", "40", "--rows", "100", "--out", array.toString());
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            Files.copy(array, out);
        }
        status |= run("fit", packed.toString(), "-k", "3", "--json");
        status |= run("fit", table.toString(), "--out", model);
        status |= run(
                "transform",
                model,
                table.toString(),
                "--out",
                folder.resolve("scores.csv").toString());
        return status;
    }

    private static int run(String... arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return Main.run(nowhere, nowhere, arguments);
    }
}
