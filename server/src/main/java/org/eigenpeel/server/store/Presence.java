package org.eigenpeel.server.store;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Which nodes are members of a cluster that uses the store. The network cannot tell: silence may be a partition. */
public final class Presence {
    private final Store store;

    public Presence(Store store) {
        this.store = store;
    }

    /** Says that the node is a member, which holds for {@link Store#LEASE}. */
    public void mark(String address) throws IOException {
        Files.write(store.membersFolder().resolve(URLEncoder.encode(address, StandardCharsets.UTF_8)), new byte[0]);
    }

    public List<String> members() throws IOException {
        List<String> addresses = new ArrayList<>();
        for (Path file : StoreFiles.list(store.membersFolder())) {
            if (store.age(file).compareTo(Store.LEASE) < 0) {
                addresses.add(URLDecoder.decode(StoreFiles.name(file), StandardCharsets.UTF_8));
            }
        }
        return addresses;
    }
}
