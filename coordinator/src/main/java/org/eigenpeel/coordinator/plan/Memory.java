package org.eigenpeel.coordinator.plan;

import java.util.Locale;
import org.eigenpeel.protocol.Capacity;

/** Bytes on and off the heap. They are doubles, since an absurd header must not overflow into a small need. */
record Memory(double heap, double offHeap) {
    static final double MB = 1 << 20;

    /** The JVM's code and classes, and the native libraries. */
    static final double OVERHEAD = 250 * MB;

    // The collector needs room, and takes this multiple of what is alive if it may.
    private static final double USABLE_HEAP = 0.75;
    private static final double GROWTH = 2.5;
    private static final double LEAST_HEAP = 128 * MB;
    private static final double LEAST_OFF_HEAP = 64 * MB;

    /** The least that a process can be held to. */
    static final double LEAST = OVERHEAD + LEAST_HEAP + LEAST_OFF_HEAP;

    /**
     * What a node has for a job that needs this much. The heap counts
     * for a quarter of the memory, and for up to half as it grows with what it holds.
     */
    Memory roomOn(Capacity node) {
        double grown = Math.min(GROWTH * heap, Math.min(node.memory() / 2.0, node.memory() - OVERHEAD - offHeap));
        double size = Math.min((double) node.heap(), Math.max(Math.max(LEAST_HEAP, node.memory() / 4.0), grown));
        return new Memory(USABLE_HEAP * size, Math.max(LEAST_OFF_HEAP, node.memory() - OVERHEAD - size));
    }

    boolean fitsOn(Capacity node) {
        Memory room = roomOn(node);
        return heap <= room.heap && offHeap <= room.offHeap + 1;
    }

    /** The smallest --memory that this would fit in. */
    double total() {
        double size = Math.max(LEAST_HEAP, heap / USABLE_HEAP);
        return Math.max(2 * size, OVERHEAD + offHeap + Math.max(size, (OVERHEAD + offHeap) / 3));
    }

    static String format(double bytes) {
        return bytes < 1000 * MB
                ? String.format(Locale.ROOT, "%.0f MB", Math.ceil(bytes / MB))
                : String.format(Locale.ROOT, "%,.1f GB", bytes / MB / 1024);
    }
}
