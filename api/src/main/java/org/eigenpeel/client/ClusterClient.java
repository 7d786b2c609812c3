package org.eigenpeel.client;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobIds;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Limits;
import org.eigenpeel.protocol.http.NodeStatus;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/**
 * A cluster, by way of its HTTP API. A fault of the caller's is a {@link BadInputException} and any other a {@link
 * ClusterException}. A cancelled job or an interrupt gives a {@link CancellationException}; an interrupt leaves the job
 * running.
 */
public final class ClusterClient implements AutoCloseable {
    private static final Duration FIRST_POLL = Duration.ofMillis(25);
    private static final Duration SLOWEST_POLL = Duration.ofMillis(400);

    private final Connection connection;

    /** {@code urls} are nodes of one cluster; {@code caCertificate} replaces the JVM's authorities for HTTPS. */
    public ClusterClient(List<URI> urls, @Nullable String token, @Nullable Path caCertificate) {
        connection = new Connection(urls, token, caCertificate);
    }

    /** Uploads the job's local inputs, queues it, and returns the id that it got in place of {@link Job#id}. */
    public String submit(Job job) {
        String id = Tokens.random(8);
        Limits limits = connection.get(Connection.path("limits"), Limits.class);
        try (TempFolder spool = new TempFolder()) {
            Uploads uploads = new Uploads(spool.path());
            JobRequest request = uploads.request(job);
            for (Path file : uploads.files().values()) {
                limits.checkUpload(file.startsWith(spool.path()) ? "The input" : file.toString(), Files.size(file));
            }
            uploads.files()
                    .forEach((name, file) -> connection.upload(Connection.path("jobs", id, "uploads", name), file));
            return connection
                    .send("PUT", job(id), Json.write(request), JobStatus.class)
                    .id();
        } catch (Refusal refusal) {
            throw Connection.exception(refusal);
        } catch (IOException e) {
            throw new ClusterException("Cannot get the input ready to upload: " + e, e);
        }
    }

    /** Waits for the job, through handovers and restarts, telling {@code listener} its notices and progress. */
    public Solution await(String id, Consumer<JobEvent> listener) {
        Set<String> told = new HashSet<>();
        JobStatus.Progress shown = null;
        String waitedFor = null;
        for (Duration pause = FIRST_POLL; ; pause = Collections.min(List.of(pause.plus(FIRST_POLL), SLOWEST_POLL))) {
            JobStatus status = status(id);
            String waitingFor = status.waitingFor();
            if (waitingFor != null
                    && waitingFor.equals(waitedFor)
                    && pause.equals(SLOWEST_POLL)
                    && told.add(waitingFor)) {
                listener.accept(new JobEvent.Notice("Job " + id + " is waiting for " + waitingFor));
            }
            waitedFor = waitingFor;
            status.notices().stream()
                    .filter(told::add)
                    .map(JobEvent.Notice::new)
                    .forEach(listener);
            JobStatus.Progress progress = status.progress();
            if (progress != null && !progress.equals(shown)) {
                shown = progress;
                event(status.round(), progress).ifPresent(listener);
            }
            if (status.state().over()) {
                return result(status);
            }
            Connection.pause(pause);
        }
    }

    private static Optional<JobEvent> event(int round, JobStatus.Progress progress) {
        JobStatus.Solving solving = progress.solving();
        if (solving == null) {
            return Optional.ofNullable(progress.reading())
                    .map(reading -> new JobEvent.Reading(reading.rows(), reading.expectedRows()));
        }
        Double worst = solving.worstResidual();
        JobStatus.Owners owners = Objects.requireNonNullElse(solving.owners(), new JobStatus.Owners(0, 0, 0));
        return Optional.of(new JobEvent.Progress(
                new RoundRecord(
                        round,
                        solving.seconds(),
                        solving.products(),
                        worst == null ? new double[0] : new double[] {worst},
                        Objects.requireNonNullElse(solving.metricM(), Double.NaN),
                        solving.metricE()),
                solving.fraction(),
                owners.locked(),
                owners.locked() + owners.moving() + owners.waiting()));
    }

    /** The result of a job that is done; for any other, the reason why there is none is thrown. */
    public Solution fetch(String id) {
        return result(status(id));
    }

    private Solution result(JobStatus job) {
        String error = String.valueOf(job.error());
        return switch (job.state()) {
            case DONE -> download(job.id());
            case FAILED ->
                throw job.badInput()
                        ? new BadInputException(error)
                        : new ClusterException("Job " + job.id() + " failed. " + error);
            case CANCELLED -> throw new CancellationException("Job " + job.id() + " was cancelled");
            case QUEUED, RUNNING ->
                throw new ClusterException("Job " + job.id() + " has no result yet: it is "
                        + job.state().label());
        };
    }

    private Solution download(String id) {
        try (TempFolder folder = new TempFolder()) {
            for (String file : ModelFolder.REQUIRED) {
                connection.download(
                        Connection.path("jobs", id, "result", file),
                        folder.path().resolve(file));
            }
            return ModelFolder.read(folder.path());
        } catch (IOException e) {
            throw new ClusterException("Cannot keep the result of job " + id + " in a temporary folder: " + e, e);
        }
    }

    /** Cancels the job, unless it is over, and returns its status after that. */
    public JobStatus cancel(String id) {
        return connection.send("POST", job(id) + "/cancel", "", JobStatus.class);
    }

    /** Deletes a job that is over, with its result, and returns its last status. */
    public JobStatus delete(String id) {
        return connection.send("DELETE", job(id), "", JobStatus.class);
    }

    public JobStatus status(String id) {
        return connection.get(job(id), JobStatus.class);
    }

    /** The newest jobs, oldest first. */
    public List<JobStatus.Summary> jobs() {
        return List.of(connection.get(Connection.path("jobs"), JobStatus.Summary[].class));
    }

    /** The members that are up. */
    public List<NodeStatus> nodes() {
        return List.of(connection.get(Connection.path("nodes"), NodeStatus[].class));
    }

    private static String job(String id) {
        return Connection.path("jobs", JobIds.check(id));
    }

    @Override
    public void close() {
        connection.close();
    }
}
