"""python3 bench/tiles.py SITES WORKERS: the components of generated sites of uniform-4.5, as one line of JSON.

With 0 workers it is one graph in one process. Generating the sites is counted either way.
"""

from __future__ import annotations

import json
import math
import sys
import tempfile
import threading
import time
from pathlib import Path

import dask.array as da
import psutil
from distributed import Client, LocalCluster

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "python"))

import diskgraph as dg  # noqa: E402
import diskgraph.dask as tiled  # noqa: E402

peak = 0


def watch() -> None:
    """Keeps the greatest peak of resident memory among all processes: this one, the workers and their engines."""
    global peak
    while True:
        for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
            try:
                status = Path(f"/proc/{process.pid}/status").read_text()
                peak = max(peak, 1024 * int(status.split("VmHWM:")[1].split()[0]))
            except (OSError, IndexError):
                pass
        time.sleep(0.5)


def count_components(size: int, workers: int) -> tuple[int, float]:
    points = da.random.RandomState(1).random_sample((size, 2), chunks=(4_000_000, 2))
    reach = math.sqrt(4.5 / (math.pi * size))
    if workers == 0:
        start = time.perf_counter()
        return dg.disk_graph(points.compute(), range=reach).components().count, time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder, LocalCluster(
        n_workers=workers, threads_per_worker=1, memory_limit="3.8GB", local_directory=folder, silence_logs=40,
        host="127.0.0.1", dashboard_address=None, worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    ) as cluster, Client(cluster):
        start = time.perf_counter()
        labels = tiled.components(points, range=reach)
        return int((labels == da.arange(size, chunks=labels.chunks)).sum().compute()), time.perf_counter() - start


if __name__ == "__main__":
    threading.Thread(target=watch, daemon=True).start()
    answer, seconds = count_components(int(float(sys.argv[1])), int(sys.argv[2]))
    print(json.dumps({"answer": answer, "seconds": seconds, "bytes": peak}))
