package org.eigenpeel.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens reports in headless Chromium, which leaves a screenshot of each in {@code target/screenshots}. */
@Tag("system")
class BrowserTest {
    /** Tries every control, tooltip and way to save, and lists the cards whose charts hold coloured pixels. */
    private static final String PROBE = """
            <script>
            document.querySelector('details').open = true;
            fitCharts();
            for (const menu of document.querySelectorAll('select')) {
              for (const index of [...Array(Math.min(5, menu.length)).keys(), menu.selectedIndex]) {
                menu.selectedIndex = index;
                menu.dispatchEvent(new Event('change'));
              }
            }
            document.querySelectorAll('input').forEach(box => box.click());
            let markup = 0;
            const drawn = Card.all.filter(card => {
              card.chart.dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0});
              const svg = new DOMParser().parseFromString(decodeURIComponent(card.picture('svg').split(',')[1]), 'image/svg+xml');
              markup += svg.querySelectorAll('parsererror, script, img, b').length;
              const canvas = card.area.querySelector('canvas');
              const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
              return svg.querySelector('text') && pixels.some((red, at) => at % 4 === 0 && Math.abs(red - pixels[at + 2]) > 60);
            });
            markup += document.querySelectorAll('img, b').length;
            const overflow = document.documentElement.scrollWidth > innerWidth;
            document.body.dataset.probe = `${drawn.map(card => card.root.id).join(' ')}; markup ${markup}; overflow ${overflow}`;
            </script>
            """;

    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({
        "hostile, scree scores biplot circle contributions residuals",
        "grey, scree scores pictures residuals",
        "colour, scree scores pictures residuals",
        "spectra, scree scores curves contributions residuals",
        "one, scree scores contributions residuals",
        "many, scree scores biplot circle contributions residuals",
        "wide, scree pictures residuals",
        "matrix, scree scores contributions residuals",
        "stream, scree contributions metric",
        "flat, scores contributions"
    })
    void chartsAreDrawnWithASilentConsole(String kind, String cards) throws IOException, InterruptedException {
        String html = kind.equals("hostile") ? Pages.hostile(temp) : Pages.of(kind);
        Path page = Files.writeString(temp.resolve("report.html"), html + PROBE);
        Path screenshots =
                Files.createDirectories(Path.of("target", "screenshots").toAbsolutePath());
        List<String> command = new ArrayList<>(List.of(
                ("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
                                + " --disable-component-update --disable-sync --enable-logging=stderr"
                                + " --dump-dom --window-size=" + (kind.equals("hostile") ? 500 : 1280) + ",2000")
                        .split(" ")));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.add("--user-data-dir=" + temp.resolve("profile"));
        command.add("--screenshot=" + screenshots.resolve(kind + ".png"));
        command.add(page.toUri().toString());
        Process browser = new ProcessBuilder(command)
                .redirectOutput(temp.resolve("dom").toFile())
                .redirectError(temp.resolve("log").toFile())
                .start();
        try {
            assertThat(browser.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            browser.destroyForcibly();
        }
        assertThat(Files.readAllLines(temp.resolve("log"))).noneMatch(line -> line.contains(":CONSOLE"));
        Matcher probe = Pattern.compile("data-probe=\"([^\"]*)\"").matcher(Files.readString(temp.resolve("dom")));
        assertThat(probe.find()).isTrue();
        assertThat(probe.group(1)).isEqualTo(cards + "; markup 0; overflow false");
    }
}
