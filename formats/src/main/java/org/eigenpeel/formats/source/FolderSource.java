package org.eigenpeel.formats.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A folder whose files together make one table, as 10x's three do. It has no bytes of its own. */
public final class FolderSource extends SpoolingSource {
    private final Path folder;
    private final List<Path> files;
    private final long size;

    public FolderSource(Path folder, List<Path> files) throws IOException {
        this.folder = folder;
        this.files = files;
        size = Math.max(1, Files.size(files.get(0)) * files.size());
    }

    public Path folder() {
        return folder;
    }

    /** Those of its subfolders too, in natural order. */
    public List<Path> files() {
        return files;
    }

    @Override
    public String name() {
        return folder.toString();
    }

    @Override
    protected InputStream openOrigin() {
        return InputStream.nullInputStream();
    }

    @Override
    protected long originSize() {
        return size;
    }
}
