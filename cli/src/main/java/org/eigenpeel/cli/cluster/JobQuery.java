package org.eigenpeel.cli.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eigenpeel.protocol.http.JobStatus;
import picocli.CommandLine.Parameters;

/** A query whose answer is one job's status. */
abstract class JobQuery extends Query<JobStatus> {
    @Parameters(paramLabel = "ID", description = "The job, as submit or jobs printed it.")
    String id = "";

    @Override
    List<List<String>> rows(JobStatus job) {
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("id", job.id()),
                List.of("state", job.state().label()),
                List.of("input", job.input()),
                List.of("submitted", job.submitted()),
                List.of("attempt", String.valueOf(job.attempt())),
                List.of("round", String.valueOf(job.round()))));
        Optional.ofNullable(job.started()).ifPresent(time -> rows.add(List.of("started", time)));
        Optional.ofNullable(job.ended()).ifPresent(time -> rows.add(List.of("ended", time)));
        Optional.ofNullable(job.queuePosition())
                .ifPresent(place -> rows.add(List.of("place in queue", place.toString())));
        Optional.ofNullable(job.waitingFor()).ifPresent(what -> rows.add(List.of("waiting for", what)));
        Optional<JobStatus.Progress> progress = Optional.ofNullable(job.progress());
        progress.map(JobStatus.Progress::reading)
                .ifPresent(reading -> rows.add(List.of("rows read", String.valueOf(reading.rows()))));
        progress.map(JobStatus.Progress::solving)
                .map(JobStatus.Solving::worstResidual)
                .ifPresent(worst -> rows.add(List.of("residual", String.format(Locale.ROOT, "%.1e", worst))));
        job.notices().forEach(notice -> rows.add(List.of("notice", notice)));
        Optional.ofNullable(job.error()).ifPresent(error -> rows.add(List.of("error", error)));
        return rows;
    }
}
