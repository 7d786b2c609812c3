package org.eigenpeel.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import org.eigenpeel.Listener;
import org.jspecify.annotations.Nullable;

/** Notices on standard error and, on a terminal, one progress bar below them that is gone at the end. */
final class ProgressDisplay implements Listener, AutoCloseable {
    private static final int STEPS = 1000;
    private static final int REDRAW_MILLIS = 100;

    private final PrintWriter err;
    private final int width;
    private @Nullable ProgressBar bar;
    private String drawn = "";
    private boolean closed;

    ProgressDisplay(PrintWriter err) {
        this(err, Terminal.errorColumns());
    }

    /** Draws no bar when {@code columns} is 0. */
    ProgressDisplay(PrintWriter err, int columns) {
        this.err = err;
        width = Math.min(columns - 1, 100);
    }

    @Override
    public synchronized void notice(String text) {
        String line = drawn;
        draw("");
        err.println(text);
        draw(line);
    }

    @Override
    public void reading(long rows, long expected) {
        if (width > 0) {
            show(expected > 0 ? (double) rows / expected : 0, String.format(Locale.ROOT, "reading, %,d rows", rows));
        }
    }

    @Override
    public void round(int round, double fraction, OptionalDouble worstResidual) {
        if (width > 0) {
            show(
                    fraction,
                    "round " + round
                            + (worstResidual.isEmpty()
                                    ? ""
                                    : String.format(Locale.ROOT, ", residual %.1e", worstResidual.getAsDouble())));
        }
    }

    private synchronized void show(double fraction, String state) {
        if (closed) {
            return;
        }
        if (bar == null) {
            bar = ProgressBar.builder()
                    .setInitialMax(STEPS)
                    .setRenderer((progress, length) -> line(
                            progress.getNormalizedProgress(), progress.getExtraMessage(), progress.getTotalElapsed()))
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, width))
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .continuousUpdate()
                    .build();
        }
        bar.setExtraMessage(state).stepTo(Math.round(STEPS * Math.max(0, Math.min(1, fraction))));
    }

    /** The library's own line counts steps and forecasts an end, and neither means anything for a residual. */
    private String line(double fraction, String state, Duration elapsed) {
        int length = Math.max(10, width - 50);
        int filled = (int) (fraction * length);
        // A pipe's length is not known, so its fraction stays at 0.
        String gauge = fraction == 0
                ? ""
                : String.format(
                        Locale.ROOT,
                        "%3d%% [%s%s] ",
                        (int) (100 * fraction),
                        "=".repeat(filled),
                        " ".repeat(length - filled));
        String line =
                gauge + String.format(Locale.ROOT, "%d:%02d %s", elapsed.toMinutes(), elapsed.toSecondsPart(), state);
        return line.substring(0, Math.min(width, line.length()));
    }

    /** Blanks rather than escape codes, which not every terminal knows. */
    private synchronized void draw(String line) {
        if (!closed && !line.equals(drawn)) {
            err.print("\r" + line + " ".repeat(Math.max(0, drawn.length() - line.length()))
                    + (line.isEmpty() ? "\r" : ""));
            err.flush();
            drawn = line;
        }
    }

    @Override
    public void close() {
        ProgressBar last;
        synchronized (this) {
            draw("");
            closed = true;
            last = bar;
        }
        // Outside the lock, since it waits for the thread that draws.
        if (last != null) {
            last.close();
        }
    }
}
