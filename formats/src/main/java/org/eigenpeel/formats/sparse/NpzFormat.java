package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.ArrayTable;
import org.eigenpeel.formats.binary.NpyHeader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** NumPy's zip archive of arrays: one dense array among them, or the sparse matrix that SciPy saved. */
public final class NpzFormat implements Format {
    private static final int NAME_LENGTH_AT = 26;
    private static final int NAME_AT = 30;

    @Override
    public boolean recognises(Source source) throws IOException {
        ByteBuffer head = ByteBuffer.wrap(source.head(1024)).order(ByteOrder.LITTLE_ENDIAN);
        if (source.extension().equals("npz")) {
            return true;
        }
        int end = head.limit() < NAME_AT ? Integer.MAX_VALUE : NAME_AT + head.getChar(NAME_LENGTH_AT);
        return end <= head.limit() && new String(head.array(), 0, end, StandardCharsets.ISO_8859_1).endsWith(".npy");
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        Archive archive = new Archive(source);
        List<String> names = archive.names();
        String member = options.member();
        if (member == null && names.containsAll(List.of("format", "shape", "data"))) {
            return ScipyMatrix.open(archive);
        }
        if (member == null && names.size() == 1) {
            member = names.get(0);
        }
        if (member == null || !names.contains(member)) {
            throw choiceNeeded(archive, member);
        }
        Archive.Member array = archive.member(member);
        try {
            return new ArrayTable(array, NpyHeader.read(array).layout()) {
                @Override
                public void close() {
                    array.close();
                }
            };
        } catch (IOException | RuntimeException e) {
            array.close();
            throw e;
        }
    }

    private static BadInputException choiceNeeded(Archive archive, @Nullable String wanted) throws IOException {
        if (archive.names().isEmpty()) {
            return new BadInputException(archive.name() + " is a zip archive with no .npy array in it.");
        }
        List<String> described = new ArrayList<>();
        for (String name :
                archive.names().subList(0, Math.min(20, archive.names().size()))) {
            described.add(Faults.quoted(name) + " "
                    + NpyHeader.read(archive.member(name)).dimensions());
        }
        String problem = wanted == null
                ? " holds " + archive.names().size() + " arrays"
                : " has no array " + Faults.quoted(wanted);
        return new BadInputException(
                archive.name() + problem + ". Choose one with --array: " + String.join(", ", described)
                        + (described.size() < archive.names().size() ? ", ..." : "."));
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }
}
