"""Times one task of a Python peer on one input, and prints the result as JSON.

Like the tasks in tasks.js, each prepares what is not timed and returns the function to time.
"""
import json
import sys
import time

import numpy as np


def pairs_of(points, reach):
    from scipy.spatial import cKDTree
    # Sliding-midpoint splits build faster, and an array is far cheaper than the default set of tuples.
    return cKDTree(points, balanced_tree=False).query_pairs(reach, output_type="ndarray")


def matrix_of(pairs, size):
    from scipy.sparse import csr_matrix
    return csr_matrix((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(size, size))


def igraph_of(points, reach):
    import igraph
    return igraph.Graph(n=len(points), edges=pairs_of(points, reach * (1 + 1e-9)).tolist())


def scipy_components(points, reach, _):
    from scipy.sparse.csgraph import connected_components
    return lambda: connected_components(matrix_of(pairs_of(points, reach), len(points)), directed=False)[0]


def igraph_girth(points, reach, _):
    return igraph_of(points, reach).girth


def peak_bytes():
    try:
        with open("/proc/self/status") as status:
            return 1024 * int(status.read().split("VmHWM:")[1].split()[0])
    except OSError:
        return 0


def main():
    request = json.loads(sys.argv[1])
    data = np.fromfile(request["path"])
    x, y, _ = data[1:].reshape(3, -1)
    import scipy.spatial  # noqa: F401  Loaded before the clock starts.
    work = globals()[request["task"]](np.column_stack([x, y]), data[0], request)
    before, times = peak_bytes(), []
    while len(times) < request["runs"] and sum(times) < request["patience"]:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "bytes": peak_bytes() - before, "answer": float(answer)}))


if __name__ == "__main__":
    main()
