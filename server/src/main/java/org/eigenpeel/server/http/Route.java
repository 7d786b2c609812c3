package org.eigenpeel.server.http;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/**
 * One operation of the API.
 *
 * @param path as OpenAPI writes it. The parameter {@code {path}} takes all remaining segments.
 * @param open whether it needs no token
 */
record Route(String method, String path, boolean open, Handler handler) {
    interface Handler {
        CompletionStage<HttpResponse> handle(Api api, HttpRequest request, List<String> parameters);
    }

    /** The values of the path's parameters, if these decoded segments are an instance of it. */
    Optional<List<String>> match(List<String> segments) {
        List<String> pattern = List.of(path.substring(1).split("/", -1));
        if (segments.size() < pattern.size() || (segments.size() > pattern.size() && !path.endsWith("{path}"))) {
            return Optional.empty();
        }
        List<String> parameters = new ArrayList<>();
        for (int i = 0; i < pattern.size(); i++) {
            if (pattern.get(i).startsWith("{")) {
                parameters.add(String.join("/", segments.subList(i, i + 1 < pattern.size() ? i + 1 : segments.size())));
            } else if (!pattern.get(i).equals(segments.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(parameters);
    }
}
