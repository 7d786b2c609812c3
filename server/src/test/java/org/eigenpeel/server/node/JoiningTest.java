package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.server.store.Presence;
import org.eigenpeel.server.store.Store;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JoiningTest {
    @Test
    void theFirstSeedFoundsAClusterOnlyIfTheStoreShowsNoOtherMember(@TempDir Path folder) throws IOException {
        Presence presence = new Presence(Store.open(folder));
        List<String> seeds = List.of("a:1", "b:1");
        presence.mark("a:1");
        presence.mark("gone:1");
        assertThat(folder.resolve("members/gone%3A1").toFile().setLastModified(0))
                .isTrue();
        assertThat(Joining.contacts("a:1", seeds, presence.members())).isEqualTo(seeds);

        presence.mark("[::1]:2");

        assertThat(Joining.contacts("a:1", seeds, presence.members())).containsExactly("b:1", "[::1]:2");
        assertThat(Joining.contacts("a:1", List.of("a:1"), presence.members())).containsExactly("[::1]:2");
    }
}
