"""Times one task of a Python peer on one input, and prints the result as JSON.

Like the tasks in tasks.js, each prepares what is not timed and returns the function to time.
"""
import json
import sys
import time
from typing import Callable

import numpy as np


def pairs_of(points, reach, box=None):
    from scipy.spatial import cKDTree
    # Sliding-midpoint splits build faster, and an array is far cheaper than the default set of tuples.
    return cKDTree(points, balanced_tree=False, boxsize=box).query_pairs(reach, output_type="ndarray")


def matrix_of(pairs, size):
    from scipy.sparse import csr_matrix
    return csr_matrix((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(size, size))


def igraph_of(points, reach):
    import igraph
    return igraph.Graph(n=len(points), edges=pairs_of(points, reach * (1 + 1e-9)).tolist())


def scipy_components(points, reach, request):
    from scipy.sparse.csgraph import connected_components
    box = request["side"] if request.get("periodic") else None
    return lambda: connected_components(matrix_of(pairs_of(points, reach, box), len(points)), directed=False)[0]


def scipy_adjacency(points: np.ndarray, reach: float, _: dict) -> Callable[[], int]:
    from scipy.sparse import csr_matrix
    from scipy.spatial import cKDTree

    def work() -> int:
        tree = cKDTree(points, balanced_tree=False)
        found = tree.sparse_distance_matrix(tree, reach, output_type="ndarray")
        # Each site is at distance 0 from itself. Leaving those entries in spares SciPy a pass.
        return csr_matrix((found["v"], (found["i"], found["j"])), shape=(len(points),) * 2).nnz - len(points)
    return work


def diskgraph_components(points: np.ndarray, reach: float, _: dict) -> Callable[[], int]:
    import diskgraph
    return lambda: diskgraph.disk_graph(points, range=reach).components().count


def diskgraph_adjacency(points: np.ndarray, reach: float, _: dict) -> Callable[[], int]:
    import diskgraph
    return lambda: diskgraph.disk_graph(points, range=reach).adjacency(lengths=True).nnz


def scipy_bfs(points, reach, _):
    from scipy.sparse.csgraph import breadth_first_order

    def work():
        order, parents = breadth_first_order(matrix_of(pairs_of(points, reach), len(points)), 0, directed=False)
        site, hops = order[-1], 0
        while site != 0:
            site, hops = parents[site], hops + 1
        return hops
    return work


def scipy_pairs(points, reach, request):
    return lambda: len(pairs_of(points, reach, request.get("box")))


def scipy_links(points, reach, _):
    from scipy.spatial import cKDTree

    def work():
        tree = cKDTree(points, balanced_tree=False)
        return (tree.count_neighbors(tree, reach) - len(points)) // 2
    return work


def scipy_pair_counts(points: np.ndarray, reach: float, request: dict) -> Callable[[], int]:
    from scipy.spatial import cKDTree

    def work() -> int:
        tree = cKDTree(points, balanced_tree=False, boxsize=request.get("box"))
        in_shells = tree.count_neighbors(tree, reach * np.arange(1, 21) / 20, cumulative=False)
        return ((np.cumsum(in_shells) - len(points)) // 2).sum()
    return work


def scipy_degrees(points, reach, _):
    from scipy.spatial import cKDTree

    def work():
        tree = cKDTree(points, balanced_tree=False)
        # Asking in the tree's own order is kind to the cache.
        degrees = np.empty(len(points), dtype=int)
        degrees[tree.indices] = tree.query_ball_point(points[tree.indices], reach, return_length=True) - 1
        return degrees[0]
    return work


def scipy_join(points, reach, request):
    from scipy.spatial import cKDTree
    sites, others = points[0::2].copy(), points[1::2].copy()

    def work():
        tree = cKDTree(others, balanced_tree=False)
        if request.get("counts"):
            return tree.query_ball_point(sites, reach, return_length=True).sum()
        return tree.query(sites)[1][0]
    return work


def scipy_connect(points, _reach, _):
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import Delaunay

    def work():
        offsets, targets = Delaunay(points).vertex_neighbor_vertices
        sources = np.repeat(np.arange(len(points)), np.diff(offsets))
        sources, targets = sources[sources < targets], targets[sources < targets]
        lengths = np.hypot(*(points[sources] - points[targets]).T)
        return minimum_spanning_tree(csr_matrix((lengths, (sources, targets)), shape=(len(points),) * 2)).max()
    return work


def sklearn_dbscan(points, _reach, request):
    from sklearn.cluster import DBSCAN
    return lambda: (DBSCAN(eps=request["reach"], min_samples=20).fit(points).labels_ < 0).sum()


def numpy_loadtxt(_points, _reach, request):
    return lambda: len(np.loadtxt(request["csv"], delimiter=",", skiprows=1))


def igraph_girth(points, reach, _):
    return igraph_of(points, reach).girth


def igraph_diameter(points, reach, _):
    return igraph_of(points, reach).diameter


def igraph_eccentricities(points: np.ndarray, reach: float, request: dict) -> Callable[[], float]:
    import igraph
    return lambda: max(
        igraph.Graph(n=len(points), edges=pairs_of(points, reach, request["box"]).tolist()).eccentricity())


def igraph_removal(points: np.ndarray, reach: float, request: dict) -> Callable[[], float]:
    """The numerator of IIC or PC without the first site. With equal weights, IIC needs only a histogram of hops."""
    import igraph
    reach *= request["stretch"]
    rest = points[1:]
    pairs = pairs_of(rest, reach)
    graph = igraph.Graph(n=len(rest), edges=pairs.tolist())
    if request["index"] == "iic":
        return lambda: len(rest) + sum(
            2 * count / (1 + hops) for hops, _, count in graph.path_length_hist(directed=False).bins())
    lengths = np.linalg.norm(rest[pairs[:, 0]] - rest[pairs[:, 1]], axis=1)
    halvings = (lengths / (request["halfRanges"] * reach)).tolist()
    distances = getattr(graph, "distances", None) or graph.shortest_paths
    blocks = [range(start, min(start + 500, len(rest))) for start in range(0, len(rest), 500)]
    return lambda: sum(np.exp2(-np.array(distances(block, weights=halvings))).sum() for block in blocks)


def networkx_diameter(points, reach, _):
    import networkx
    graph = networkx.Graph(pairs_of(points, reach).tolist())
    return lambda: networkx.diameter(graph, usebounds=True)


def shapely_components(points, reach, _):
    import warnings
    import shapely
    from scipy.sparse.csgraph import connected_components
    from shapely.geometry import Polygon
    from shapely.prepared import prep
    from shapely.strtree import STRtree
    warnings.simplefilter("ignore")
    angles = np.arange(len(points))[:, None] + np.arange(6) * np.pi / 3
    rings = points[:, None, :] + 0.5487 * reach * np.dstack([np.cos(angles), np.sin(angles)])
    polygons = [Polygon(ring) for ring in rings]

    def pairs():
        tree = STRtree(polygons)
        if not shapely.__version__.startswith("1."):
            return tree.query(polygons, predicate="intersects").T
        # Shapely 1 has no bulk query. Each pair is tested once, against a prepared polygon.
        found = []
        for i, polygon in enumerate(polygons):
            meets = prep(polygon).intersects
            found += [(i, j) for j in tree.query_items(polygon) if j > i and meets(polygons[j])]
        return np.array(found)
    return lambda: connected_components(matrix_of(pairs(), len(points)), directed=False)[0]


def shapely_gap(points, _reach, request):
    import warnings
    import shapely
    from scipy.sparse.csgraph import connected_components
    from shapely.geometry import Polygon, box
    from shapely.strtree import STRtree
    warnings.simplefilter("ignore")
    gap, corners = request["gap"], np.arange(50)
    radii = 0.25 + 0.05 * np.sin(np.arange(len(points))[:, None] + 7 * corners)
    directions = np.column_stack([np.cos(corners * np.pi / 25), np.sin(corners * np.pi / 25)])
    polygons = [Polygon(ring) for ring in points[:, None, :] + radii[:, :, None] * directions]

    def pairs():
        tree = STRtree(polygons)
        if not shapely.__version__.startswith("1."):
            return tree.query(polygons, predicate="dwithin", distance=gap).T
        found = []
        for i, polygon in enumerate(polygons):
            west, south, east, north = polygon.bounds
            near = tree.query_items(box(west - gap, south - gap, east + gap, north + gap))
            found += [(i, j) for j in near if j > i and polygon.distance(polygons[j]) <= gap]
        return np.array(found)
    return lambda: connected_components(matrix_of(pairs(), len(points)), directed=False)[0]


def peak_bytes():
    try:
        with open("/proc/self/status") as status:
            return 1024 * int(status.read().split("VmHWM:")[1].split()[0])
    except OSError:
        return 0


def main():
    request = json.loads(sys.argv[1])
    data = np.fromfile(request["path"])
    axes = data[1:-4].reshape(3, -1)[:request.get("dimensions", 2)]
    import scipy.spatial  # noqa: F401  Loaded before the clock starts.
    work = globals()[request["task"]](np.column_stack(list(axes)), data[0], request)
    before, times = peak_bytes(), []
    while len(times) < request["runs"] and sum(times) < request["patience"]:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    result = {"seconds": min(times), "median": np.median(times), "bytes": peak_bytes() - before}
    print(json.dumps({**result, "answer": float(answer)}))


if __name__ == "__main__":
    main()
