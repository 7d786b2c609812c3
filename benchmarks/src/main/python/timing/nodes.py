"""A cluster of node processes on loopback, with one thread each, which is stopped on leaving the `with`."""

import json
import os
import re
import shutil
import socket
import subprocess
import time
import urllib.error
import urllib.request
import uuid
from http import HTTPStatus

import cache
import commands

WORK = commands.HOME / "benchmarks/target/cluster"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [bound.getsockname()[1] for bound in sockets]
    for bound in sockets:
        bound.close()
    return ports


def wait_for(condition, what):
    """The first true value of `condition`."""
    deadline = time.monotonic() + 300
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise SystemExit(f"Gave up waiting for {what}; the nodes' logs are in {WORK}")
        time.sleep(0.1)
    return value


class Nodes:
    """Clients talk to the node at `contact`.

    With `pinned`, each node has a core of its own and no other. With `patient`, one that is kept waiting for a core is
    not taken for lost.
    """

    def __init__(self, count, gigabytes=2, pinned=False, patient=False):
        self.count, self.gigabytes, self.pinned, self.patient = count, gigabytes, pinned, patient
        ports = free_ports(2 * count)
        self.ports, self.http_ports = ports[:count], ports[count:]
        self.contact = 0
        self.processes = []

    def __enter__(self):
        shutil.rmtree(WORK, ignore_errors=True)
        (WORK / "store").mkdir(parents=True)
        try:
            for node in range(self.count):
                self.launch(node)
            wait_for(self.have_joined, "the nodes to join")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
            process.wait()

    def launch(self, node):
        command = ["taskset", "-c", sorted(os.sched_getaffinity(0))[node]] if self.pinned else []
        command += [commands.EIGENPEEL, "node", "--port", self.ports[node], "--http-port", self.http_ports[node]]
        command += ["--seeds", ",".join(f"127.0.0.1:{port}" for port in self.ports)]
        command += ["--store", WORK / "store", "--data-root", cache.FOLDER]
        command += ["--threads", 1, "--memory", f"{self.gigabytes}g"]
        if self.patient:
            command = [
                *commands.with_property("pekko.cluster.failure-detector.acceptable-heartbeat-pause=60s"),
                *command,
            ]
        with open(WORK / f"node-{node}.log", "w") as log:
            self.processes.append(subprocess.Popen(list(map(str, command)), stdout=log, stderr=log))

    def have_joined(self):
        if any(process.poll() is not None for process in self.processes):
            raise SystemExit(f"A node ended before all had joined; the logs are in {WORK}")
        return len(self.ask("nodes")) == self.count

    @property
    def url(self):
        return f"http://127.0.0.1:{self.http_ports[self.contact]}"

    def ask(self, route):
        """Empty when there is no answer, as between coordinators."""
        try:
            with DIRECT.open(f"{self.url}/v1/{route}", timeout=1) as answer:
                return json.load(answer)
        except OSError:
            return {}

    def coordinator(self):
        members = wait_for(lambda: [each for each in self.ask("nodes") if each["coordinator"]], "a coordinator")
        return self.ports.index(int(members[0]["address"].split(":")[1]))

    def start(self, job, **options):
        """Submits by HTTP, so that no client's JVM takes a core from the nodes. Returns the job's id."""
        job_id, body = uuid.uuid4().hex, {"inputs": [f"data:{job.path.name}"], "k": job.k, **options}
        request = urllib.request.Request(f"{self.url}/v1/jobs/{job_id}", json.dumps(body).encode(), method="PUT")

        def accepted():
            try:
                DIRECT.open(request, timeout=60).close()
            except urllib.error.HTTPError as refusal:
                if refusal.code == HTTPStatus.SERVICE_UNAVAILABLE:
                    return False
                raise SystemExit(f"The cluster refused {job.path.name}: {refusal.read().decode()}") from None
            return True

        wait_for(accepted, "a coordinator to take the job")
        return job_id

    def await_status(self, job_id, condition, what):
        """The first status that meets `condition`, which must come no later than the job's end."""

        def met():
            status = self.ask(f"jobs/{job_id}")
            if status and condition(status):
                return status
            if status.get("ended"):
                raise SystemExit(f"A job was {status['state']} before {what}: {status.get('error')}")
            return None

        return wait_for(met, what)

    def finish(self, job, job_id):
        """Waits for the model and checks it. Returns the time at which the job was seen to be done."""
        self.await_status(job_id, lambda status: status["state"] == "done", "its result")
        done = time.monotonic()
        commands.run(commands.EIGENPEEL, "fetch", job_id, "--out", commands.MODEL, "--to", self.url)
        job.check(commands.MODEL)
        return done

    def solve(self, job, **options):
        """The seconds from submission to result."""
        start = time.monotonic()
        return self.finish(job, self.start(job, **options)) - start

    def sent(self):
        """The kernel's count of the bytes sent on each open connection between nodes, by process id and ports."""
        between = " or ".join(f"sport = :{port} or dport = :{port}" for port in self.ports)
        listing = commands.run("ss", "-tinpOH", "state", "established", f"( {between} )").output
        found = re.findall(r":(\d+) +\S+:(\d+) .*pid=(\d+).* bytes_sent:(\d+)", listing)
        return {(pid, source, target): int(count) for source, target, pid, count in found}
