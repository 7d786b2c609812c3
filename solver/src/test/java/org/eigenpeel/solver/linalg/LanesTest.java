package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanesTest {
    @ParameterizedTest
    @CsvSource({"1, 5", "2, 0", "2, 1", "2, 1000", "5, 4", "5, 1001"})
    void eachSumTakesItsOwnItemsInOrder(int cores, int items) {
        try (Lanes lanes = new Lanes(new Cores(cores))) {
            List<List<Integer>> taken = Stream.<List<Integer>>generate(ArrayList::new)
                    .limit(lanes.sums())
                    .toList();

            lanes.deal(items, lanes.sums(), (item, sum, lane) -> taken.get(sum).add(item));

            for (int sum = 0; sum < taken.size(); sum++) {
                assertThat(taken.get(sum))
                        .isEqualTo(IntStream.iterate(sum, item -> item < items, item -> item + taken.size())
                                .boxed()
                                .toList());
            }
        }
    }

    @Test
    void aLaneThatIsHeldUpLeavesTheOtherSumsToTheRest() {
        CompletableFuture<Integer> one = new CompletableFuture<>();
        CompletableFuture<Integer> other = new CompletableFuture<>();
        try (Lanes lanes = new Lanes(new Cores(2))) {
            lanes.deal(30, 3, (item, sum, lane) -> {
                if (item == 0) {
                    CompletableFuture.allOf(one, other)
                            .orTimeout(1, TimeUnit.MINUTES)
                            .join();
                } else if (item >= 28) {
                    (sum == 1 ? one : other).complete(lane);
                }
            });
        }
        assertThat(one.join()).isEqualTo(other.join());
    }

    @ParameterizedTest
    @CsvSource({"2", "5"})
    void everyLaneRunsOnceHoweverSoonTheNextCallComes(int cores) {
        int[] runs = new int[cores];
        try (Lanes lanes = new Lanes(new Cores(cores))) {
            for (int call = 1; call <= 3000; call++) {
                lanes.run(cores, lane -> runs[lane]++);
                assertThat(runs).containsOnly(call);
            }
        }
    }

    @Test
    void lanesThatWaitForEachOtherAllGetAThread() {
        try (Lanes lanes = new Lanes(new Cores(3))) {
            Phaser meeting = new Phaser(3);
            assertTimeoutPreemptively(Duration.ofMinutes(1), () -> {
                for (int call = 0; call < 300; call++) {
                    lanes.run(3, lane -> meeting.arriveAndAwaitAdvance());
                }
            });
            assertThat(meeting.getPhase()).isEqualTo(300);
        }
    }

    @Test
    void aFaultInOneItemEndsTheDeal() {
        try (Lanes lanes = new Lanes(new Cores(2))) {
            assertThatThrownBy(() ->
                            lanes.deal(30, 3, (item, sum, lane) -> List.of().subList(0, item == 7 ? 1 : 0)))
                    .isInstanceOf(IndexOutOfBoundsException.class);
        }
    }
}
