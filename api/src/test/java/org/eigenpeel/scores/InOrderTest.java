package org.eigenpeel.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class InOrderTest {
    private final List<Integer> written = new ArrayList<>();
    private final CompletableFuture<Boolean> overtaken = new CompletableFuture<>();

    private void run(IntConsumer onRead, IntConsumer onWork, IntConsumer onWrite) {
        Iterator<Integer> items = IntStream.range(0, 100).iterator();
        try (Lanes lanes = new Lanes(new Cores(3))) {
            InOrder.<Integer>run(
                    lanes,
                    lanes.count(),
                    () -> {
                        Integer item = items.hasNext() ? items.next() : null;
                        onRead.accept(item == null ? -1 : item);
                        return item;
                    },
                    item -> {
                        onWork.accept(item);
                        return () -> {
                            onWrite.accept(item);
                            written.add(item);
                        };
                    });
        }
    }

    /** Holds item 10 up until item 11 has got as far. */
    private void overtake(int item) {
        if (item == 10) {
            overtaken.join();
        } else if (item == 11) {
            overtaken.complete(true);
        }
    }

    private static IntConsumer failFrom(int first) {
        return item -> {
            if (item >= first) {
                throw new IllegalStateException("item " + item);
            }
        };
    }

    private static List<Integer> upTo(int end) {
        return IntStream.range(0, end).boxed().toList();
    }

    @Test
    void anItemThatIsReadyEarlyWaitsForItsTurn() {
        run(item -> {}, this::overtake, item -> {});
        assertThat(written).isEqualTo(upTo(100));
    }

    @Test
    void theEarliestFaultCountsThoughALaterOneCameFirst() {
        IntConsumer overtake = this::overtake;
        assertThatThrownBy(() -> run(item -> {}, overtake.andThen(failFrom(10)), item -> {}))
                .hasMessage("item 10");
        assertThat(written).isEqualTo(upTo(10));
    }

    @Test
    void allThatWasReadBeforeAFaultIsWritten() {
        assertThatThrownBy(() -> run(failFrom(12), this::overtake, item -> {})).hasMessage("item 12");
        assertThat(written).isEqualTo(upTo(12));
    }

    @Test
    void aFailedWriteEndsTheReading() {
        List<Integer> read = new ArrayList<>();
        assertThatThrownBy(() -> run(read::add, item -> {}, failFrom(20))).hasMessage("item 20");
        assertThat(written).isEqualTo(upTo(20));
        assertThat(read).hasSizeLessThan(25);
    }
}
