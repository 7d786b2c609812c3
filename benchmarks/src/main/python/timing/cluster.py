"""Node processes on this machine: what messages cost, what sharding gains, and what a slow or lost node costs."""

import signal
import threading
import time
from contextlib import contextmanager
from statistics import median

import numpy as np

import product
import workloads
from nodes import Nodes, wait_for

COLUMNS = ["Case", "Result", "E"]


def messaging(_):
    # A diagonal matrix makes the product free, so a round is its messages and the owners' own small arithmetic.
    workload, rounds = workloads.diagonal(), 2000
    with Nodes(3) as nodes:
        for _ in range(2):
            model = nodes.solve(workload, "--matrix", "--method", "power", "--rounds", rounds)
    milliseconds = 1000 * np.diff(np.genfromtxt(product.MODEL / "history.csv", delimiter=",", names=True)["seconds"])
    papers = workload.k * (workload.k - 1) // 2 * model["columns"] * 8
    yield ["A round's messages; 3 nodes, K = 30, d = 1,000",
           f"{milliseconds.mean():.1f} ms on average; {model['bytes_sent'] / rounds / 1000:,.0f} kB against the paper's {papers / 1000:,.0f} kB", f"{workload.check(model):.0e}"]


def sharding(options):
    workload, seconds = workloads.wide(), {}
    for count in (1, 2):
        with Nodes(count, pinned=True) as nodes:
            models = [nodes.solve(workload, "--layout", "sharded") for _ in range(2 + options.repeat)][2:]
        seconds[count] = {part: median(model["seconds"][part] for model in models) for part in ("solve", "total")}
        error = workload.check(models[-1])
    compared = [f"{part} {seconds[1][part]:.1f} s to {seconds[2][part]:.1f} s, {seconds[1][part] / seconds[2][part]:.2f} times as fast" for part in ("total", "solve")]
    yield ["Wide, from one node of one core to two", "; ".join(compared), f"{error:.0e}"]


def beyond_memory(_):
    workload = workloads.wide_4gb()
    with Nodes(3, "--memory", "1g") as nodes:
        for name in ("Wide, 4.0 GB, on 3 nodes of `--memory 1g`", "The same, with a node killed in round 3"):
            start = time.monotonic()
            job = nodes.start(workload)
            if "killed" in name:
                wait_for(lambda: ((nodes.ask(f"jobs/{job}") or {}).get("round") or 0) >= 3, "round 3")
                nodes.processes[2].kill()
            model = nodes.finish(job)
            yield [name, f"{time.monotonic() - start:.0f} s, {model['rounds']} rounds, ending on {model['nodes']} nodes; at most {nodes.megabytes():.0f} MB resident",
                   f"{workload.check(model):.0e}"]


def million_columns(_):
    workload = workloads.sparse_million()
    with Nodes(2, "--memory", "10g") as nodes:
        for layout in ("sharded", "replicated"):
            model = nodes.solve(workload, "--layout", layout)
            yield [f"Sparse, 1,000,000 columns, K = 5, {layout} on {model['nodes']} nodes",
                   f"{model['seconds']['total']:.0f} s, {model['rounds']} rounds, {model['bytes_sent'] / 1e6:,.0f} MB sent", f"{workload.check(model):.0e}"]


@contextmanager
def slowed(process):
    """Lets a process run for 5 ms in every 50."""
    over = threading.Event()

    def throttle():
        while not over.is_set():
            process.send_signal(signal.SIGSTOP)
            time.sleep(0.045)
            process.send_signal(signal.SIGCONT)
            time.sleep(0.005)

    thread = threading.Thread(target=throttle)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()


def slow_node(_):
    workload = workloads.papers_matrix()
    with Nodes(3) as nodes:
        for method in ("davidson", "power"):
            options = ["--matrix", "--method", method]
            for _ in range(3):
                unhindered = nodes.solve(workload, *options)
            with slowed(nodes.processes[2]):
                models = {schedule: nodes.solve(workload, *options, "--schedule", schedule) for schedule in ("parallel", "async")}
            times = [f"`{schedule}` {model['seconds']['solve']:.1f} s ({model['rounds']} rounds)" for schedule, model in models.items()]
            yield [f"`{method}`, with one of 3 nodes slowed tenfold", f"{', '.join(times)}; {unhindered['seconds']['solve']:.1f} s with none slowed",
                   f"{max(workload.check(model) for model in models.values()):.0e}"]


CASES = {"messaging": messaging, "sharding": sharding, "beyond-memory": beyond_memory, "million-columns": million_columns, "slow-node": slow_node}
