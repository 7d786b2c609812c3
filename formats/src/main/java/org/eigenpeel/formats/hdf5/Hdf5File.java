package org.eigenpeel.formats.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.links.ExternalLink;
import io.jhdf.storage.HdfBackingStorage;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileBytes;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** An open HDF5 file, and the ways to find things in it. No other file is ever opened on its behalf. */
final class Hdf5File {
    private static final int DEEPEST_LINK = 8;

    private final String name;
    private final Path path;
    private final FileChannel channel;
    private final HdfFile root;

    Hdf5File(String name, Path path, FileChannel channel) throws IOException {
        this.name = name;
        this.path = path;
        this.channel = channel;
        // jHDF finds that a file was cut short only when it happens to read there.
        if (FileBytes.read(channel, 0, 1)[0] == (byte) 0x89
                && Superblock.readSuperblock(channel, 0).getEndOfFileAddress() > channel.size()) {
            throw Faults.unreadable(name, new EOFException());
        }
        root = new HdfFile(channel);
    }

    String name() {
        return name;
    }

    Path path() {
        return path;
    }

    FileChannel channel() {
        return channel;
    }

    Group root() {
        return root;
    }

    HdfBackingStorage storage() {
        return root.getHdfBackingStorage();
    }

    /** Null when there is nothing at the path. */
    @Nullable
    Node find(@Nullable Node from, String path) {
        return find(from, path, 0);
    }

    private @Nullable Node find(@Nullable Node from, String path, int links) {
        Node node = path.startsWith("/") ? root : from;
        for (String step : path.split("/", -1)) {
            Node parent = node;
            node = step.isEmpty() ? node : node instanceof Group group ? group.getChild(step) : null;
            if (node instanceof ExternalLink) {
                throw new BadInputException(mention(node) + " is a link to another file. Name that file as the input.");
            }
            if (node instanceof Link link) {
                node = links < DEEPEST_LINK ? find(parent, link.getTargetPath(), links + 1) : null;
            }
        }
        return node;
    }

    Dataset dataset(Node group, String path) {
        if (find(group, path) instanceof Dataset dataset) {
            return dataset;
        }
        throw Faults.damaged(mention(group), "it has no dataset " + Faults.quoted(path));
    }

    /** A node's path as {@code --array} takes it. */
    static String pathOf(Node node) {
        return node.getPath().replaceAll("^/|/$", "");
    }

    /** How a message points at a node. */
    String mention(Node node) {
        return name + ", " + Faults.quoted(pathOf(node));
    }

    /** An attribute's values, of which a scalar has one; empty when there is no such attribute. */
    static List<Object> attribute(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        return values(attribute == null ? null : attribute.getData());
    }

    static String text(Node node, String attribute) {
        return attribute(node, attribute).stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    /** What jHDF gives as an array of any type, or as a single value. */
    static List<Object> values(@Nullable Object data) {
        return data == null
                ? List.of()
                : !data.getClass().isArray() ? List.of(data) : view(Array.getLength(data), i -> Array.get(data, i));
    }

    /** A list whose items are made when they are asked for, since the report wants few of a run's labels. */
    static <T> List<T> view(int size, IntFunction<T> item) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return item.apply(Objects.checkIndex(index, size));
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    <T> T guard(Node node, Callable<T> step) {
        return Decoding.guard(name, () -> Faults.quoted(pathOf(node)), step);
    }
}
