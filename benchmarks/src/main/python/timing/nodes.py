"""A cluster of node processes on loopback, which is stopped on leaving the `with`."""

import json
import re
import shutil
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

import product
from workloads import DATA

WORK = DATA.parent / "cluster"


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [bound.getsockname()[1] for bound in sockets]
    for bound in sockets:
        bound.close()
    return ports


def wait_for(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"Gave up waiting for {what}; the nodes' logs are in {WORK}")
        time.sleep(0.5)


class Nodes:
    """The first node is the oldest, and so hosts the coordinator. With `pinned`, node i has core i and no other."""

    def __init__(self, count, *options, pinned=False):
        shutil.rmtree(WORK, ignore_errors=True)
        (WORK / "store").mkdir(parents=True)
        ports = free_ports(2 * count)
        self.urls = [f"http://127.0.0.1:{port}" for port in ports[count:]]
        seeds = ",".join(f"127.0.0.1:{port}" for port in ports[:count])
        self.processes = []
        for node in range(count):
            command = [*(["taskset", "-c", node] if pinned else []), product.EIGENPEEL, "node", "--port", ports[node], "--http-port", ports[count + node],
                       "--seeds", seeds, "--store", WORK / "store", "--data-root", DATA, "--threads", 1, *options]
            with open(WORK / f"node-{node}.log", "w") as log:
                self.processes.append(subprocess.Popen(list(map(str, command)), stdout=log, stderr=log))

    def __enter__(self):
        try:
            wait_for(lambda: len(self.ask("nodes") or []) == len(self.processes), "the nodes to join")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
            process.wait()

    def ask(self, route):
        try:
            with urllib.request.urlopen(f"{self.urls[0]}/v1/{route}", timeout=10) as answer:
                return json.load(answer)
        except OSError:
            return None

    def command(self, name, *arguments):
        return product.run(product.EIGENPEEL, name, *arguments, "--to", self.urls[0]).output

    def start(self, workload, *options):
        return self.command("submit", f"data:{workload.path.name}", "-k", workload.k, "--detach", *options).strip()

    def finish(self, job):
        wait_for(lambda: (self.ask(f"jobs/{job}") or {}).get("state") in ("done", "failed"), "the job", 900)
        self.command("fetch", job, "--out", product.MODEL)
        return product.model()

    def solve(self, workload, *options):
        return self.finish(self.start(workload, *options))

    def megabytes(self):
        """The highest peak of resident memory among the nodes that are alive."""
        statuses = [Path(f"/proc/{process.pid}/status").read_text() for process in self.processes if process.poll() is None]
        return max(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) for status in statuses) * 1024 / 1e6
