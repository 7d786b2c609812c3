"""The one JVM that serves this Python process. PipeServer.java describes what the two say to each other."""

from __future__ import annotations

import atexit
import collections
import contextlib
import json
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple, cast

BAD_INPUT = 2
SECONDS_TO_STOP = 10


class Reply(NamedTuple):
    output: str
    notices: list[str]


class Progress:
    """One line on standard error, which appears after half a second and is gone at the end."""

    def __init__(self, wanted: bool | None) -> None:
        watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self.wanted = watched if wanted is None else wanted
        self.next_draw = time.monotonic() + 0.5
        self.drawn = ""

    def show(self, fraction: float, state: str) -> None:
        if self.wanted and time.monotonic() >= self.next_draw:
            fraction = min(fraction, 1)
            self.draw(f"{fraction:4.0%} [{'=' * int(20 * fraction):20}] {state}" if fraction > 0 else state)
            self.next_draw = time.monotonic() + 0.1

    def draw(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        if self.wanted and line != self.drawn:
            print(f"\r{line:{len(self.drawn)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self.drawn = line


def find_launcher() -> str:
    home = os.environ.get("EIGENPEEL_HOME")
    name = "eigenpeel.cmd" if os.name == "nt" else "eigenpeel"
    launcher = shutil.which(name, path=Path(home, "bin") if home else None)
    if launcher is None:
        place = f"under EIGENPEEL_HOME ({home})" if home else "on the PATH"
        raise FileNotFoundError(
            f"the eigenpeel command is not {place}; set EIGENPEEL_HOME to an unpacked archive or a checkout"
        )
    return launcher


class Child:
    def __init__(self, memory: object, context: object) -> None:
        launcher = find_launcher()
        self.context = context
        self.scratch = Path(tempfile.mkdtemp(prefix="eigenpeel-python-"))
        self.process = subprocess.Popen(
            # The launcher sizes the heap by --memory.
            [launcher, "serve-pipe", str(self.scratch), *([] if memory is None else [f"--memory={memory}"])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            # A Ctrl-C at Python's prompt must not reach the child.
            start_new_session=True,
        )
        self.requests = cast(IO[bytes], self.process.stdin)
        self.events = cast(IO[bytes], self.process.stdout)
        self.known: dict[str, dict[str, str]] = collections.defaultdict(dict)

    def options(self, command: str) -> dict[str, str]:
        """The command's options, each with what it takes: "flag", "value" or "list"."""
        if not self.known:
            for owner, name, kind in map(str.split, self.run(["options"], False).output.splitlines()):
                self.known[owner][name] = kind
        return self.known[command]

    def run(self, arguments: list[str], progress: bool | None) -> Reply:
        display = Progress(progress)
        try:
            status, reply, error = self.exchange(arguments, display)
        except BaseException:
            # Mostly Ctrl-C. Ending the child cancels its job, and leaves no reply to be taken for the next one's.
            self.stop()
            raise
        finally:
            display.draw("")
        if status:
            raise (ValueError if status == BAD_INPUT else RuntimeError)(error.removeprefix("eigenpeel: ").strip())
        return reply

    def exchange(self, arguments: list[str], display: Progress) -> tuple[int, Reply, str]:
        notices: list[str] = []
        log: collections.deque[str] = collections.deque(maxlen=20)
        with contextlib.suppress(BrokenPipeError):
            self.requests.write(json.dumps(arguments).encode() + b"\n")
            self.requests.flush()
        for line in self.events:
            match json.loads(line) if line.startswith(b'["') else None:
                case ["done", status, output, error]:
                    return status, Reply(output, notices), error
                case ["progress", fraction, state]:
                    display.show(fraction, state)
                case ["notice", text]:
                    notices.append(text)
                    display.show(0, text)
                case _:
                    log.append(line.decode(errors="replace").rstrip())
                    logging.getLogger("eigenpeel").debug("%s", log[-1])
        raise RuntimeError("\n".join([f"the eigenpeel process ended with status {self.process.wait()}", *log]))

    def stop(self) -> None:
        try:
            self.close_pipes()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(SECONDS_TO_STOP)
        finally:
            self.process.kill()
            self.process.wait()
            shutil.rmtree(self.scratch, ignore_errors=True)

    def close_pipes(self) -> None:
        with contextlib.suppress(BrokenPipeError):
            self.requests.close()
        self.events.close()


_lock = threading.Lock()
_child: Child | None = None


@contextlib.contextmanager
def connect(memory: object) -> Iterator[tuple[Child, Path]]:
    """The child and an empty folder, for one thread at a time."""
    global _child
    with _lock:
        # A JVM keeps the heap, folder and environment that it started with, so a change in any needs a new one.
        variables = {key: value for key, value in os.environ.items() if key.startswith(("EIGENPEEL_", "AWS_", "JAVA_"))}
        context = (memory, Path.cwd(), Path().stat().st_ino, variables)
        if _child is None or _child.context != context or _child.process.poll() is not None:
            _stop()
            _child = Child(memory, context)
        with tempfile.TemporaryDirectory(dir=_child.scratch, ignore_cleanup_errors=True) as folder:
            yield _child, Path(folder)


@atexit.register
def _stop() -> None:
    global _child
    stopping, _child = _child, None
    if stopping is not None:
        stopping.stop()


def _forget_after_fork() -> None:
    """A fork starts a child of its own, and must not keep its parent's alive by holding the pipe."""
    global _lock, _child
    if _child is not None:
        # Closing the file objects could wait for ever on a lock that another thread held at the fork.
        with Path(os.devnull).open("r+b") as null:
            for pipe in (_child.requests, _child.events):
                if not pipe.closed:
                    os.dup2(null.fileno(), pipe.fileno(), inheritable=False)
        _child.process.returncode = 0
    _lock, _child = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)
