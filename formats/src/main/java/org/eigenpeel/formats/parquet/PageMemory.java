package org.eigenpeel.formats.parquet;

/**
 * A column's memory for its dictionary and for one page. With hundreds of columns, pages live long enough for the collector
 * to copy them, so each takes the place of the last, also from one row group to the next.
 */
final class PageMemory {
    /** For a reader that keeps earlier pages. */
    static final PageMemory NEW_EACH_TIME = new PageMemory(false);

    private static final int MOST_KEPT_BY_THREAD = 4 << 20;
    private static final ThreadLocal<byte[]> OF_THREAD = ThreadLocal.withInitial(() -> new byte[0]);

    private final boolean reused;
    private byte[] dictionary = new byte[0];
    private byte[] page = dictionary;

    PageMemory() {
        this(true);
    }

    private PageMemory(boolean reused) {
        this.reused = reused;
    }

    byte[] dictionary(int size) {
        if (!reused) {
            return new byte[size];
        }
        dictionary = grown(dictionary, size);
        return dictionary;
    }

    byte[] page(int size) {
        if (!reused) {
            return new byte[size];
        }
        page = grown(page, size);
        return page;
    }

    /** For a page that is still compressed. It lasts until the thread's next call. */
    static byte[] passing(int size) {
        if (size > MOST_KEPT_BY_THREAD) {
            return new byte[size];
        }
        OF_THREAD.set(grown(OF_THREAD.get(), size));
        return OF_THREAD.get();
    }

    /** With room to spare, as the next page may be a little larger. */
    private static byte[] grown(byte[] memory, int size) {
        return memory.length >= size ? memory : new byte[size + Math.min(size / 32, MOST_KEPT_BY_THREAD)];
    }
}
