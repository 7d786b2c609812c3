package org.eigenpeel;

import java.util.List;

/** Where fits run. */
interface Backend {
    Fit start(Data data, Settings settings, Listener listener);

    Fit attach(String id, Listener listener);

    List<String> explain(Data data, Settings settings);

    void close();
}
