package org.eigenpeel.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eigenpeel.Fit;
import org.eigenpeel.Listener;
import org.jline.utils.Signals;

/** While it is open, Ctrl-C or SIGTERM ends a stream in place of the process. A second one ends the process. */
final class StreamEnd implements AutoCloseable {
    private final AtomicBoolean asked = new AtomicBoolean();
    private final Map<String, Object> replaced = new HashMap<>();

    StreamEnd(Fit fit, Listener listener) {
        for (String signal : List.of("INT", "TERM")) {
            Object earlier = Signals.register(signal, () -> {
                if (asked.getAndSet(true)) {
                    System.exit(ExitStatus.INTERRUPTED);
                }
                listener.notice("Ending the stream here, with the model so far. Ctrl-C again gives it up.");
                fit.endStream();
            });
            if (earlier != null) {
                replaced.put(signal, earlier);
            }
        }
    }

    @Override
    public void close() {
        replaced.forEach(Signals::unregister);
    }
}
