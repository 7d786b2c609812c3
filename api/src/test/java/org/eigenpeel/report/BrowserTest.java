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
    /** Tries every menu entry and a tooltip of each chart, and lists the cards whose charts hold coloured pixels. */
    private static final String PROBE = """
            <script>
            for (const menu of document.querySelectorAll('select')) {
              for (const index of [...Array(menu.length).keys(), menu.selectedIndex]) {
                menu.selectedIndex = index;
                menu.dispatchEvent(new Event('change'));
              }
            }
            const drawn = [...document.querySelectorAll('section:not([hidden])')].filter(card => {
              const canvas = card.querySelector('.chart canvas, figure:last-child canvas');
              const chart = card.querySelector('.chart') && echarts.getInstanceByDom(card.querySelector('.chart'));
              if (chart) chart.dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0});
              const pixels = canvas ? canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data : [];
              return pixels.some((red, at) => at % 4 === 0 && pixels[at + 3] > 100 && Math.abs(red - pixels[at + 2]) > 60);
            });
            document.body.dataset.probe = `${drawn.map(card => card.id).join(' ')}; markup ${document.querySelectorAll('img, b').length}`;
            </script>
            """;

    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({
        "hostile, scree scores loadings residuals run",
        "grey, scree scores loadings pictures residuals run",
        "colour, scree scores loadings pictures residuals run",
        "one, scree scores loadings residuals run",
        "many, scree scores loadings residuals run",
        "wide, scree loadings pictures residuals run",
        "matrix, scree loadings residuals run",
        "stream, scree loadings metric run",
        "flat, scores loadings run"
    })
    void chartsAreDrawnWithASilentConsole(String kind, String cards) throws IOException, InterruptedException {
        String html = kind.equals("hostile") ? Pages.hostile(temp) : Pages.of(kind);
        Path page = Files.writeString(temp.resolve("report.html"), html + PROBE);
        Path screenshots =
                Files.createDirectories(Path.of("target", "screenshots").toAbsolutePath());
        List<String> command = new ArrayList<>(List.of(
                ("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
                                + " --disable-component-update --disable-sync --enable-logging=stderr"
                                + " --window-size=1280,2000 --dump-dom")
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
        assertThat(probe.group(1)).isEqualTo(cards + "; markup 0");
    }
}
