"""Searches on two worker processes, which listen on the loopback interface only."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import boxwood
import numpy as np
import pytest
from boxwood._cluster import search, sweep, tasks
from distributed import Client, LocalCluster
from problems import ENDLESS, TURN, arm, ripples, waves

#: A search of many tasks, with thousands of roots. The odd side keeps symmetry from shortening it.
MANY = [(-5, 5)] * 6 + [(-5, 5.001)]

#: Long enough for any wait here on a slow machine.
PATIENCE = 120


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster


@pytest.fixture
def client(cluster, monkeypatch):
    monkeypatch.setattr(search, "_TASK_SECONDS", 0.03)
    with Client(cluster) as client:
        client.wait_for_workers(2, timeout=PATIENCE)
        yield client


@pytest.fixture(scope="module")
def local():
    return boxwood.solve(waves, MANY)


def assert_same_roots(roots, expected):
    assert roots.complete and len(roots) == len(expected)
    unmatched = expected.points
    for box in roots.bounds:
        is_near = np.all((box[:, 0] - 1e-7 <= unmatched) & (unmatched <= box[:, 1] + 1e-7), axis=1)
        assert is_near.sum() == 1
        unmatched = unmatched[~is_near]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value


def executed(client):
    return client.run(lambda dask_worker: dask_worker.state.executed_count)


def test_both_workers_help_to_find_the_roots_of_a_local_run(client, local):
    before = executed(client)
    roots = boxwood.solve(waves, MANY, client=client)
    assert_same_roots(roots, local)
    assert all(count > before[worker] for worker, count in executed(client).items())
    assert f"and {roots.seconds:.2f} s." in repr(roots)


@pytest.mark.parametrize(
    ("problem", "bounds"),
    [
        (arm, TURN),
        (lambda x: x**2 + 1, [(-9, 9)]),
        (lambda x: [waves(x[:3]), np.sin(x[3] ** 2) - 0.5], [(-15, 15)] * 3 + [(0, 3)]),
        (lambda x: [waves(x[:3]), np.sin(x[3] ** 2) - x[3] - 2], [(-15, 15)] * 3 + [(0, 3)]),
        (lambda x: [(x[0] ** 2 - 2) ** 2, x[0] * x[1] - 1], [None, None]),
        (["x^2 + y^2 = 1", "y = sin(x)"], {"x": None, "y": None}),
    ],
    ids=["small", "none", "blocks", "an empty block", "double roots", "text"],
)
def test_other_shapes_of_problem(client, problem, bounds):
    assert_same_roots(boxwood.solve(problem, bounds, client=client), boxwood.solve(problem, bounds))


def test_a_symmetric_search_has_every_image(client, local):
    ring = [(-5, 5)] * 7
    roots = boxwood.solve(waves, ring, client=client)
    assert_same_roots(roots, boxwood.solve(waves, ring))
    assert len(roots) == np.all(local.points <= 5, axis=1).sum()


def test_a_region_keeps_its_volume(client):
    ball = boxwood.solve(lambda x: x @ x <= 1, [(-2, 2)] * 3, precision=0.03, client=client)
    assert ball.volume[0] < 4 * np.pi / 3 < ball.volume[1] < ball.volume[0] + 1


def test_minimize_closes_the_gap(client):
    def objective(x):
        return np.sum(waves(x) ** 2) + ripples(x) + np.sum(np.cos(5 * x * np.roll(x, 3)))

    best = boxwood.minimize(objective, [(-3, 3)] * 4, client=client)
    alone = boxwood.minimize(objective, [(-3, 3)] * 4)
    assert best.outcome == "optimal" and best.nodes > 1000
    assert best.objective[0] <= alone.fun and alone.objective[0] <= best.fun


def test_a_sweep_keeps_its_order(client):
    targets = np.random.default_rng(2).uniform(-0.7, 0.7, (300, 2))
    swept = boxwood.sweep(arm, TURN, args=targets, client=client)
    for roots, expected in zip(swept, boxwood.sweep(arm, TURN, args=targets), strict=True):
        assert_same_roots(roots, expected)


def test_a_hard_row_gets_the_whole_cluster(client, local, monkeypatch):
    monkeypatch.setattr(sweep, "_TASK_SECONDS", 0.01)
    swept = boxwood.sweep(waves, MANY, args=[0.1], client=client)
    assert_same_roots(swept[0], local)


@pytest.mark.parametrize(
    ("limit", "status"),
    [({"timeout": 0.3}, "timeout"), ({"max_nodes": 2000}, "limit"), ({"max_boxes": 500}, "limit")],
)
def test_limits_stop_the_search(client, limit, status):
    with pytest.warns(boxwood.PartialResultWarning):
        roots = boxwood.solve(waves, ENDLESS, client=client, **limit)
    assert roots.status == status and len(roots.undecided)


def test_a_stopped_search_covers_every_root(client, local):
    with pytest.warns(boxwood.PartialResultWarning):
        roots = boxwood.solve(waves, MANY, client=client, max_nodes=3000)
    boxes = np.concatenate([roots.bounds, roots.undecided])
    for root in local.bounds:
        assert np.all((boxes[..., 0] <= root[:, 1]) & (root[:, 0] <= boxes[..., 1]), axis=1).any()


def test_a_stopped_sweep_has_every_row(client):
    with pytest.warns(boxwood.PartialResultWarning):
        swept = boxwood.sweep(waves, ENDLESS, args=np.arange(20) / 99, timeout=0.2, client=client)
    assert [roots.status for roots in swept] == ["timeout"] * 20


def test_a_killed_worker_loses_nothing_and_doubles_nothing(client, local, tmp_path):
    def stall(version, *arguments):
        """As the real task, but one of the later ones waits to be killed."""
        advanced = run(version, *arguments)
        (tmp_path / str(time.monotonic_ns())).touch()
        if len(list(tmp_path.iterdir())) > 6:
            # Only one task can make the link, even if both workers try at once.
            with suppress(FileExistsError):
                (tmp_path / "victim").symlink_to(str(os.getpid()))
                time.sleep(PATIENCE)
        return advanced

    run, workers = tasks.run, client.run(os.getpid).values()
    submit = client.submit
    client.submit = lambda _, *arguments, **options: submit(stall, *arguments, **options)
    with ThreadPoolExecutor() as thread:
        running = thread.submit(boxwood.solve, waves, MANY, client=client)
        wait_until((tmp_path / "victim").is_symlink)
        victim = int(os.readlink(tmp_path / "victim"))
        assert victim in workers and not running.done()
        os.kill(victim, signal.SIGKILL)
        assert_same_roots(running.result(PATIENCE), local)


DOOMED_CLIENT = """
import sys, time, boxwood, distributed
from boxwood._cluster import search
from problems import waves

def save_and_wait(dealer, whole, save=search._Dealer._save):
    save(dealer, whole)
    if dealer.nodes > 1500:
        print("saved", flush=True)
        time.sleep(600)

search._Dealer._save = save_and_wait
search._TASK_SECONDS, search._SAVE_SECONDS, search._SEARCH_PER_SAVE = 0.03, 0, 0
bounds = [(-5, 5)] * 6 + [(-5, 5.001)]
boxwood.solve(waves, bounds, client=distributed.Client(sys.argv[1]), checkpoint=sys.argv[2])
"""


def test_a_checkpoint_survives_a_killed_client(cluster, client, local, tmp_path):
    path = tmp_path / "search.save"
    command = [sys.executable, "-c", DOOMED_CLIENT, cluster.scheduler_address, path]
    with subprocess.Popen(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE) as doomed:
        try:
            assert doomed.stdout.readline() == b"saved\n"
        finally:
            doomed.kill()
    with pytest.warns(boxwood.PartialResultWarning):
        saved = boxwood.solve(waves, MANY, checkpoint=path, max_nodes=0)
    assert saved.nodes > 1500 and 0 < len(saved) < len(local)
    assert_same_roots(boxwood.solve(waves, MANY, checkpoint=path, client=client), local)


def test_the_command_line_resumes_a_clusters_checkpoint(client, tmp_path):
    text, path = "sin(x + y/2) = y/99; sin(y + x/3) = 0; x, y in [-90, 90]", tmp_path / "save"
    with pytest.warns(boxwood.PartialResultWarning):
        boxwood.solve(text, client=client, max_nodes=1000, checkpoint=path)
    command = [sys.executable, "-m", "boxwood", "solve", "-e", text, "--resume", path]
    printed = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    assert f"{len(boxwood.solve(text)):,} proven solutions" in printed


def test_another_version_is_refused(client):
    def pretend(version):
        import boxwood

        boxwood.__version__ = version

    client.run(pretend, "0.0.1")
    try:
        with pytest.raises(RuntimeError, match=r"has Boxwood 0\.0\.1"):
            boxwood.solve(arm, TURN, client=client)
        # One that joins in mid-search has missed that check.
        with pytest.raises(RuntimeError, match=r"has Boxwood 0\.0\.1"):
            client.submit(tasks.run, boxwood.__version__, b"").result()
    finally:
        client.run(pretend, boxwood.__version__)
