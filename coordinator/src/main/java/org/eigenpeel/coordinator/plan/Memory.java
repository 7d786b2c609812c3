package org.eigenpeel.coordinator.plan;

import java.util.Locale;
import org.eigenpeel.protocol.Capacity;

/** Bytes on and off the heap. They are doubles, since an absurd header must not overflow into a small need. */
record Memory(double heap, double offHeap) {
    static final double MB = 1 << 20;

    /** The JVM's code and classes, and the native libraries. */
    static final double OVERHEAD = 250 * MB;

    private static final double LEAST_HEAP = 128 * MB;
    private static final double LEAST_OFF_HEAP = 64 * MB;

    /** The least that a process can be held to. */
    static final double LEAST = OVERHEAD + LEAST_HEAP + LEAST_OFF_HEAP;

    /** What a job can have on a node. The heap counts for a quarter of the memory, and must keep room for the collector. */
    static Memory of(Capacity node) {
        double heap = Math.min((double) node.heap(), Math.max(LEAST_HEAP, node.memory() / 4.0));
        return new Memory(0.7 * heap, Math.max(LEAST_OFF_HEAP, node.memory() - OVERHEAD - heap));
    }

    Memory plus(Memory other) {
        return new Memory(heap + other.heap, offHeap + other.offHeap);
    }

    boolean fitsIn(Memory room) {
        return heap <= room.heap && offHeap <= room.offHeap;
    }

    /** The smallest --memory that this would fit in. */
    double total() {
        return Math.max(4 * heap / 0.7, OVERHEAD + offHeap + Math.max(LEAST_HEAP, (OVERHEAD + offHeap) / 3));
    }

    static String format(double bytes) {
        return bytes < 1000 * MB
                ? String.format(Locale.ROOT, "%.0f MB", Math.ceil(bytes / MB))
                : String.format(Locale.ROOT, "%,.1f GB", bytes / MB / 1024);
    }
}
