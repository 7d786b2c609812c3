package org.eigenpeel.formats;

import java.nio.ByteBuffer;

/** Where a reader may put a block's cells. */
public interface Room {
    Room NEW_EACH_TIME = ByteBuffer::allocate;

    /** A buffer of just this size. It may be the memory that the last call gave. */
    ByteBuffer take(int bytes);
}
