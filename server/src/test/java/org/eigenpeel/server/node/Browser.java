package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.awaitility.core.ConditionFactory;
import org.eigenpeel.client.Ports;
import org.eigenpeel.protocol.http.Json;

/** Headless Chromium, driven through its DevTools protocol. It can reach only 127.0.0.1. */
final class Browser implements AutoCloseable, WebSocket.Listener {
    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final StringBuilder message = new StringBuilder();
    private final Process process;
    private WebSocket socket;
    private final int port = Ports.free();

    Browser(Path profile) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                ("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
                                + " --disable-component-update --disable-sync --no-proxy-server --window-size=1200,1150")
                        .split(" ")));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.addAll(List.of(
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + profile,
                "--remote-debugging-port=" + port,
                "about:blank"));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(2)).pollInSameThread();
    }

    void open(String url) throws Exception {
        URI targets = URI.create("http://127.0.0.1:" + port + "/json");
        String page = patiently()
                .ignoreExceptions()
                .until(
                        () -> Json.MAPPER
                                .readTree(targets.toURL().openStream())
                                .valueStream()
                                .filter(target -> target.get("type").asText().equals("page"))
                                .findAny()
                                .orElseThrow()
                                .get("webSocketDebuggerUrl")
                                .asText(),
                        found -> true);
        socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create(page), this)
                .join();
        send("Page.navigate", Map.of("url", url));
    }

    String evaluate(String script) throws Exception {
        return send("Runtime.evaluate", Map.of("expression", script))
                .at("/result/value")
                .asText();
    }

    void awaitText(String selector, String... parts) {
        patiently()
                .untilAsserted(() -> assertThat(evaluate("document.querySelector('" + selector + "').innerText"))
                        .contains(parts));
    }

    void screenshot(Path file) throws Exception {
        Files.createDirectories(file.getParent());
        Files.write(
                file,
                Base64.getDecoder()
                        .decode(send("Page.captureScreenshot", Map.of())
                                .get("data")
                                .asText()));
    }

    /** No events are asked for, so the next message is the answer. */
    private JsonNode send(String method, Map<String, String> parameters) throws Exception {
        socket.sendText(Json.write(Map.of("id", 1, "method", method, "params", parameters)), true)
                .join();
        return Json.MAPPER.readTree(messages.take()).path("result");
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        message.append(part);
        if (last) {
            messages.add(message.toString());
            message.setLength(0);
        }
        from.request(1);
        return null;
    }

    @Override
    public void close() {
        List<ProcessHandle> helpers = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        helpers.forEach(ProcessHandle::destroyForcibly);
    }
}
