"""Measures the Python package, checks its answers, and prints Markdown.

Usage: python measure.py [small] [cluster]
"""

import pickle
import signal
import statistics
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import boxwood
import numpy as np
from boxwood._cluster import search
from distributed import Client, LocalCluster, get_task_stream
from scipy.optimize import fsolve

ROWS = 10_000
TURN = [(-np.pi, np.pi)] * 2


def arm(q: Any, x: float = 0.5, y: float = 0.3) -> list[Any]:
    """The hand of a two-link arm is at (x, y)."""
    a, b = q
    return [0.4 * np.cos(a) + 0.3 * np.cos(a + b) - x, 0.4 * np.sin(a) + 0.3 * np.sin(a + b) - y]


def conics(p: Any, x: float, y: float) -> list[Any]:
    """A circle meets a parabola."""
    a, b = p
    return [a**2 + b**2 - 1 - x, a**2 + y - b]


def economy(x: Any) -> list[Any]:
    """Morgan's model of an economy."""
    n = len(x)
    sums = [x[k] + x[: n - k - 2] @ x[k + 1 : n - 1] for k in range(n - 1)]
    return [*(total * x[-1] - k for k, total in enumerate(sums, 1)), np.sum(x[:-1]) + 1]


def waves(x: Any) -> Any:
    """A ring of coupled sines, with many roots."""
    return np.sin(x + np.roll(x, 1) / 2) + 0.1 * np.cos(np.sum(x)) - np.roll(x, 2) / 100


#: One side of `waves` is odd, so that symmetry does not shorten its search.
SEARCHES = {
    "economy": (economy, [(-100, 100)] * 11),
    "waves": (waves, [(-5.1, 5.1)] * 8 + [(-5.1, 5.100001)]),
}


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """The wall time of some work, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def median_time(work: Callable[[], Any], repeats: int) -> float:
    """Of several runs."""
    return statistics.median(timed(work)[0] for _ in range(repeats))


def table(header: list[str], rows: list[list[str]]) -> None:
    """Prints a table whose first column is text."""
    for row in [header, ["---", *["---:"] * (len(header) - 1)], *rows]:
        print("|", " | ".join(row), "|")
    print(flush=True)


def sweep_against_fsolve(function: Any, bounds: Any, targets: Any) -> list[str]:
    """Both sides end with the roots of each row as an array."""

    def ours() -> list[Any]:
        swept = boxwood.sweep(function, bounds, args=targets, threads=1)
        assert swept.complete
        return [roots.points for roots in swept]

    def theirs() -> list[Any]:
        return [
            fsolve(function, [0.5, 1], args=(x, y), full_output=True) for x, y in targets.tolist()
        ]

    pairs = [(timed(ours), timed(theirs)) for _ in range(3)]
    (_, proven), (_, found) = pairs[0]
    converged = [(all_, one[0]) for all_, one in zip(proven, found, strict=True) if one[2] == 1]
    for roots, root in converged:
        # The angles of `fsolve` may be whole turns away.
        assert abs(np.sin((roots - root) / 2)).max(axis=1).min() < 1e-5
    swept, looped = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
    counts = f"{sum(map(len, proven)):,}", f"{len(converged):,}"
    times = f"{swept:.2f} s", f"{looped:.2f} s"
    return [
        f"`{function.__name__}`",
        times[0],
        counts[0],
        times[1],
        counts[1],
        f"{swept / looped:.2f}",
    ]


def interruption() -> float:
    """The seconds from Ctrl-C to its exception."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sent = []
    timer = threading.Timer(
        0.5, lambda: [sent.append(time.perf_counter()), signal.raise_signal(signal.SIGINT)]
    )
    timer.start()
    try:
        boxwood.solve(waves, [(-60, 60)] * 9, progress=False)
    except boxwood.Interrupted as stop:
        delay = time.perf_counter() - sent[0]
        assert stop.result.status == "interrupted"
    return delay


def small() -> None:
    """Sweeps, one small system, and Ctrl-C."""
    random = np.random.default_rng(0)
    radius, angle = random.uniform(0.15, 0.65, ROWS), random.uniform(-3, 3, ROWS)
    targets = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    table(
        ["10,000 rows", "`sweep`", "roots proven", "`fsolve` loop", "roots found", "ratio"],
        [
            sweep_against_fsolve(arm, TURN, targets),
            sweep_against_fsolve(conics, [(-5, 5)] * 2, targets / 2),
        ],
    )
    one = median_time(lambda: boxwood.solve(arm, TURN).points, 500)
    table(
        ["measure", "time"],
        [
            ["one `solve` of `arm`, tracing included", f"{one * 1e3:.2f} ms"],
            [
                "from Ctrl-C to its exception, worst of 5",
                f"{max(interruption() for _ in range(5)) * 1e3:.0f} ms",
            ],
        ],
    )


class Run(NamedTuple):
    """One search on a cluster."""

    seconds: float
    roots: boxwood.Roots
    task_seconds: list[float]
    #: For each task: the bytes to it and from it, and the CPU time of the client and the
    #: scheduler beyond what they use when idle.
    task_bytes: float
    overhead: float


def on_cluster(workers: int, problem: Any, bounds: Any) -> Run:
    """The scheduler is in this process, so this process's CPU time is all that is serial."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        boxwood.solve(arm, TURN, client=client)
        sent, submit = [], client.submit

        def measured(task: Any, *arguments: Any, **options: Any) -> Any:
            sent.append(len(pickle.dumps(arguments)))
            return submit(task, *arguments, **options)

        client.submit = measured
        idle = time.process_time()
        time.sleep(1)
        idle = time.process_time() - idle
        with get_task_stream(client) as stream:
            cpu = time.process_time()
            seconds, roots = timed(
                partial(boxwood.solve, problem, bounds, client=client, progress=False)
            )
            cpu = time.process_time() - cpu
    spans = [span for task in stream.data for span in task["startstops"]]
    times = [span["stop"] - span["start"] for span in spans if span["action"] == "compute"]
    size = statistics.mean(sent) + statistics.mean(task["nbytes"] for task in stream.data)
    return Run(seconds, roots, times, size, (cpu - idle * seconds) / len(sent))


def projection(runs: list[Run]) -> None:
    """What the measured costs of a task imply for larger clusters."""
    overhead, size = max(run.overhead for run in runs), max(run.task_bytes for run in runs)
    rows = []
    for workers in (100, 1000):
        aim = max(search._TASK_SECONDS, search._SECONDS_PER_SLOT * workers)
        rate = workers / aim
        load = rate * overhead
        cells = f"{aim:.0f} s", f"{rate:.0f}", f"{load:.0%}", f"{rate * size / 1e6:.1f} MB/s"
        rows.append([f"{workers:,}", *cells, f"{workers / max(1, load):,.0f}×"])
    table(
        ["workers", "task", "tasks a second", "load on the client", "traffic", "speed, at most"],
        rows,
    )


def cluster() -> None:
    """Two workers against one."""
    speeds, tasks, runs = [], [], []
    for name, (problem, bounds) in SEARCHES.items():
        alone, local = timed(partial(boxwood.solve, problem, bounds, threads=2, progress=False))
        one, two = (on_cluster(workers, problem, bounds) for workers in (1, 2))
        for run in (one, two):
            assert run.roots.complete and local.complete and len(run.roots) == len(local)
            assert np.allclose(
                np.sort(run.roots.points, axis=0), np.sort(local.points, axis=0), atol=1e-6
            )
        times = (f"{seconds:.1f} s" for seconds in (alone, one.seconds, two.seconds))
        speeds.append([f"`{name}`", f"{len(local):,}", *times, f"{one.seconds / two.seconds:.2f}×"])
        median, longest = statistics.median(two.task_seconds), max(two.task_seconds)
        costs = f"{two.task_bytes / 1e3:.0f} kB", f"{two.overhead * 1e3:.0f} ms"
        tasks.append(
            [f"`{name}`", f"{len(two.task_seconds)}", f"{median:.2f} s", f"{longest:.2f} s", *costs]
        )
        runs.append(two)
    table(
        ["search", "roots", "local, two threads", "one worker", "two workers", "two over one"],
        speeds,
    )
    table(
        ["search", "tasks", "median", "longest", "bytes both ways", "client and scheduler"], tasks
    )
    projection(runs)


if __name__ == "__main__":
    parts = {"small": small, "cluster": cluster}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for part in sys.argv[1:] or parts:
        parts[part]()
