package org.eigenpeel.server.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.RoundRecord;
import org.jspecify.annotations.Nullable;

/** A checkpoint on disk, big-endian: version, round, estimates, history, a stream's state, and a CRC-32C of all that. */
final class CheckpointFile {
    /** Version 1 has no state. */
    private static final int VERSION = 2;

    private CheckpointFile() {}

    static void write(Path file, Checkpoint checkpoint) throws IOException {
        CRC32C sum = new CRC32C();
        try (DataOutputStream out = new DataOutputStream(new CheckedOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW), 1 << 16), sum))) {
            out.writeInt(VERSION);
            out.writeInt(checkpoint.round());
            out.writeInt(checkpoint.estimates().length);
            for (double[] estimate : checkpoint.estimates()) {
                writeVector(out, estimate);
            }
            out.writeInt(checkpoint.history().size());
            for (RoundRecord round : checkpoint.history()) {
                Double metricE = round.metricE();
                out.writeInt(round.round());
                out.writeDouble(round.seconds());
                out.writeLong(round.products());
                writeVector(out, round.residuals());
                out.writeDouble(round.metricM());
                out.writeDouble(metricE == null ? Double.NaN : metricE);
            }
            writeVector(out, checkpoint.state());
            out.writeLong(sum.getValue());
        }
    }

    static Checkpoint read(Path file) throws IOException {
        CRC32C sum = new CRC32C();
        long size = Files.size(file);
        try (DataInputStream in = new DataInputStream(
                new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16), sum))) {
            int version = in.readInt();
            StoreFiles.checkVersion(file, version, VERSION);
            int round = in.readInt();
            double[][] estimates = new double[readCount(in, size)][];
            for (int k = 0; k < estimates.length; k++) {
                estimates[k] = readVector(in, size);
            }
            List<RoundRecord> history = new ArrayList<>();
            for (int left = readCount(in, size); left > 0; left--) {
                history.add(new RoundRecord(
                        in.readInt(),
                        in.readDouble(),
                        in.readLong(),
                        readVector(in, size),
                        in.readDouble(),
                        measured(in.readDouble())));
            }
            double[] state = version == 1 ? new double[0] : readVector(in, size);
            long expected = sum.getValue();
            if (in.readLong() != expected) {
                throw new IOException("wrong checksum");
            }
            return new Checkpoint(round, estimates, history, state);
        }
    }

    private static @Nullable Double measured(double value) {
        return Double.isNaN(value) ? null : value;
    }

    private static void writeVector(DataOutputStream out, double[] vector) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(vector.length * Double.BYTES);
        bytes.asDoubleBuffer().put(vector);
        out.writeInt(vector.length);
        out.write(bytes.array());
    }

    private static double[] readVector(DataInputStream in, long fileSize) throws IOException {
        double[] vector = new double[readCount(in, fileSize)];
        byte[] bytes = new byte[vector.length * Double.BYTES];
        in.readFully(bytes);
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(vector);
        return vector;
    }

    /** A damaged count must not become an allocation. */
    private static int readCount(DataInputStream in, long fileSize) throws IOException {
        int count = in.readInt();
        if (count < 0 || count > Math.min(fileSize, Integer.MAX_VALUE) / Double.BYTES) {
            throw new IOException("impossible count " + count);
        }
        return count;
    }
}
