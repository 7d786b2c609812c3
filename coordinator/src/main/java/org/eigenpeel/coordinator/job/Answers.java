package org.eigenpeel.coordinator.job;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One answer from each of a number of nodes or groups. */
final class Answers<T> {
    private final int count;
    private final Map<Integer, T> answers = new TreeMap<>();

    Answers(int count) {
        this.count = count;
    }

    void put(int from, T answer) {
        answers.put(from, answer);
    }

    boolean has(int from) {
        return answers.containsKey(from);
    }

    boolean isComplete() {
        return answers.size() == count;
    }

    IntStream silent() {
        return IntStream.range(0, count).filter(from -> !has(from));
    }

    List<T> all() {
        return List.copyOf(answers.values());
    }
}
