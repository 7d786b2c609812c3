"""What a second node gains, what more nodes send, what a lost one costs, and whether a small job has to wait."""

import time
from collections import Counter
from statistics import median

import commands
import exact
import recipes
from jobs import JOBS, Job
from nodes import Nodes

COLUMNS = ["Case", "Result"]
LARGE = Job(recipes.low_rank_float32, (12_000, 20_000), ".npy", 10, exact.arpack_short_side)
MEDIUM = Job(recipes.low_rank_float32, (2000, 20_000), ".npy", 10, exact.gram)
# Quick to read again, so that a recovery's time is that of noticing the loss and planning anew.
LITTLE = Job(recipes.low_rank_float32, (500, 2000), ".npy", 10, exact.gram)
# Left to itself, the planner takes only as many nodes as help.
ALL_NODES = "sharded"
# Ten owners and their guards.
BLOCK_WIDTH = 16


def predicted(job, nodes):
    """In words, for the last job. Its rounds, which no plan knows, replace the guess where each is one product."""
    model = commands.model()
    command = [commands.HOME / "benchmarks/java", "Prediction", job.path, job.k, nodes.count, nodes.gigabytes, "any", 1]
    words = f"{float(commands.run(*command).output):.1f} s predicted"
    if "steps" in model["plan"]:
        return words
    return f"{words}, or {float(commands.run(*command, model['rounds']).output):.1f} s for its {model['rounds']} rounds"


def predicted_bytes(job, nodes, rounds):
    """The formula of docs/large-data.md, for one block product a round."""
    return rounds * 8 * job.shape[1] * BLOCK_WIDTH * (2 - 1 / (nodes - 1))


def second_node(named_jobs, repeat):
    alone = {}
    for count in (1, 2):
        with Nodes(count, gigabytes=6, pinned=True) as nodes:
            for name, job in named_jobs.items():
                # The first run warms up the JVMs and the page cache.
                runs = [nodes.solve(job) for _ in range(1 + repeat)]
                taken, plan = median(runs[1:]), commands.model()["plan"]
                gain = f", {alone[name] / taken:.2f} times as fast" if name in alone else ""
                alone[name] = taken
                result = f"{taken:.1f} s{gain}; {predicted(job, nodes)}. {plan}"
                yield [f"{name}, on {count} node{'s' * (count > 1)}", result]


def traffic(job, counts):
    first = None
    for count in counts:
        with Nodes(count, patient=True) as nodes:
            before = nodes.sent()
            # A limit on the rounds keeps each to one product, whatever the number of nodes.
            nodes.solve(job, layout=ALL_NODES, max_rounds=1000)
            by_process = Counter()
            for connection, sent in nodes.sent().items():
                by_process[connection[0]] += sent - before.get(connection, 0)
        model = commands.model()
        if model["nodes"] != count:
            raise SystemExit(f"The job ended on {model['nodes']} of {count} nodes")
        own, kernel = model["bytes_sent_max"], max(by_process.values())
        growth = f" ({own / first[0]:.2f} and {kernel / first[1]:.2f} times as much)" if first else ""
        first = own, kernel
        yield [
            f"{size(job)}, sharded on {count} nodes",
            f"The busiest sent {own / 1e6:.1f} MB by its own count and {kernel / 1e6:.1f} MB by the kernel's{growth}, "
            f"in {model['rounds']} rounds; {predicted_bytes(job, count, model['rounds']) / 1e6:.1f} MB predicted",
        ]


def loss(of_coordinator):
    with Nodes(3) as nodes:
        coordinator = nodes.coordinator()
        nodes.contact, worker = (node for node in range(3) if node != coordinator)
        job_id = nodes.start(LITTLE, layout=ALL_NODES, rounds=300)
        nodes.await_status(job_id, lambda status: status["round"] >= 30, "round 30")
        nodes.processes[coordinator if of_coordinator else worker].kill()
        start, rounds = time.monotonic(), []

        def moves(status):
            # The round first falls back to the checkpoint's.
            if status["attempt"] > 1:
                rounds.append(status["round"])
            return len(rounds) > 1 and rounds[-1] > rounds[-2]

        nodes.await_status(job_id, moves, "its rounds were seen to move again")
        taken = time.monotonic() - start
        nodes.finish(LITTLE, job_id)
    victim = "the coordinator" if of_coordinator else "a worker"
    return [f"`kill -9` of {victim}, among 3 nodes", f"Rounds move again after {taken:.1f} s, and the answer is right"]


def small_beside_long(job, repeat):
    iris = JOBS["iris"]
    with Nodes(3) as nodes:
        long_id = nodes.start(job, layout=ALL_NODES, rounds=1_000_000)
        nodes.await_status(long_id, lambda status: status["round"] >= 3, "round 3")
        taken = [nodes.solve(iris) for _ in range(repeat)]
        nodes.await_status(long_id, lambda status: status["state"] == "running", "the small jobs ended")
    result = f"{median(taken):.1f} s from submission to result; the slowest of {repeat} took {max(taken):.1f} s"
    return ["Iris, while a long job runs on all 3 nodes", result]


def size(job):
    return f"{job.shape[0]:,} × {job.shape[1]:,} float32, K = {job.k}"


def jobs(options):
    return [*(job.sized(options.small) for job in (JOBS["genotypes"], LARGE, MEDIUM)), LITTLE]


def rows(options):
    genotypes, large, medium, _ = jobs(options)
    yield from second_node({"genotypes": genotypes, size(large): large}, options.repeat)
    yield loss(of_coordinator=False)
    yield loss(of_coordinator=True)
    yield small_beside_long(medium, options.repeat)
    yield from traffic(medium, (2, 3) if options.small else (3, 8))
