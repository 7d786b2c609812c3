package org.eigenpeel.protocol.wire;

import java.util.List;
import org.eigenpeel.protocol.Message;

/** A message that is already bytes, and arrives as the message itself. No chunk exceeds a frame. */
record Encoded(String manifest, List<byte[]> chunks) implements Message {

    long size() {
        return chunks.stream().mapToLong(chunk -> chunk.length).sum();
    }
}
