"""The life of the child process, and fits on a cluster."""

import io
import json
import multiprocessing
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest
from numpy.testing import assert_allclose

from eigenpeel import PCA, _child

ENDLESS = {"method": "power", "rounds": 10**9}


def top_variance(rows, **params):
    return PCA(1, **params).fit(rows).explained_variance_[0]


def true_variance(rows):
    return np.linalg.eigvalsh(np.cov(rows.T))[-1]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class CtrlC(io.StringIO):
    """A standard error whose reader presses Ctrl-C on seeing the first round."""

    def write(self, text):
        super().write(text)
        if "round" in text:
            signal.raise_signal(signal.SIGINT)


@pytest.fixture(autouse=True)
def interruptible():
    """A shell starts a background job with SIGINT ignored, and an endless fit would then never end."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def test_one_child_serves_all_threads_and_opens_no_port(rows):
    top_variance(rows)
    child = _child._child
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(top_variance, [rows, 2 * rows, 3 * rows]))

    assert_allclose(found, true_variance(rows) * np.array([1, 4, 9]))
    assert _child._child is child
    assert psutil.Process(child.process.pid).net_connections() == []
    assert list(child.scratch.iterdir()) == []


def test_every_option_of_fit_is_known():
    usage = subprocess.run([_child.find_launcher(), "fit", "--help"], capture_output=True, text=True, check=True).stdout
    listed = set(re.findall(r"(?m)^ {2,6}(?:-\w, )?(--[a-z-]+)", usage)) - {"--help", "--version"}
    with _child.connect(None) as (child, _):
        assert {"--scale", "--weights"} <= listed <= child.options("fit").keys()


def test_ctrl_c_ends_the_fit_and_the_next_one_works(rows, monkeypatch):
    top_variance(rows)
    child = _child._child
    monkeypatch.setattr(sys, "stderr", CtrlC())
    with pytest.raises(KeyboardInterrupt):
        top_variance(rows, progress=True, **ENDLESS)

    assert child.process.returncode == 0
    assert not child.scratch.exists()
    assert top_variance(rows) == pytest.approx(true_variance(rows))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_has_a_child_of_its_own(rows):
    top_variance(rows)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        forked = pool.apply_async(top_variance, [2 * rows])
        assert top_variance(rows) == pytest.approx(true_variance(rows))
        assert forked.get() == pytest.approx(4 * true_variance(rows))


def test_the_child_ends_and_tidies_up_when_python_is_killed(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    script = f"import eigenpeel; eigenpeel.PCA(1, progress=True, **{ENDLESS}).fit([[1, 2], [3, 5], [4, 4]])"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as python:
        try:
            assert python.stderr.read(1) == b"\r"
            (child,) = psutil.Process(python.pid).children()
            assert list(tmp_path.iterdir())
        finally:
            python.kill()

    wait_until(lambda: not list(tmp_path.iterdir()))
    wait_until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)


def test_a_child_that_cannot_start_says_why(rows, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", "/nowhere")
    with pytest.raises(RuntimeError, match="no Java found"):
        top_variance(rows)
    monkeypatch.setenv("EIGENPEEL_HOME", "/nowhere")
    with pytest.raises(FileNotFoundError, match="EIGENPEEL_HOME"):
        top_variance(rows)


@pytest.fixture
def cluster(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        port, http_port = first.getsockname()[1], second.getsockname()[1]
    (tmp_path / "data").mkdir()
    options = f"--host 127.0.0.1 --port {port} --http-port {http_port} --store store --data-root data --memory 1g"
    with subprocess.Popen([_child.find_launcher(), "node", *options.split()], cwd=tmp_path) as node:
        try:
            yield f"http://127.0.0.1:{http_port}"
        finally:
            node.kill()


def get(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as response:
            return json.load(response)
    except OSError:
        return None


def test_fits_on_a_cluster_and_ctrl_c_cancels_the_job(rows, cluster, tmp_path, monkeypatch):
    np.save(tmp_path / "data/rows.npy", 2 * rows)
    wait_until(lambda: get(f"{cluster}/v1/health"))

    assert PCA(1, cluster=cluster).fit_transform(rows).var(ddof=1) == pytest.approx(true_variance(rows))
    assert top_variance("data:rows.npy", cluster=[cluster]) == pytest.approx(4 * true_variance(rows))

    monkeypatch.setattr(sys, "stderr", CtrlC())
    with pytest.raises(KeyboardInterrupt):
        top_variance(rows, cluster=cluster, progress=True, **ENDLESS)
    wait_until(lambda: '"cancelled"' in json.dumps(get(f"{cluster}/v1/jobs")))
