"""The builders and the methods, against brute forces and SciPy."""

import dataclasses
import datetime
import pickle
import sys

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import csgraph

import diskgraph as dg

rng = np.random.default_rng(1)
POINTS = rng.integers(0, 30, (120, 2))
OTHERS = ~np.eye(120, dtype=bool)
LINE = [[0, 0], [1, 0], [2, 0], [9, 0]]


def apart(a, b, box=np.inf):
    steps = np.abs(a[:, None] - b[None]).astype(float)
    return np.sqrt((np.minimum(steps, box - steps) ** 2).sum(axis=2))


APART = apart(POINTS, POINTS)
NEAR = (APART <= 5) & OTHERS


def matrix(graph):
    return graph.adjacency(dtype=bool).toarray()


def square(x):
    return {"type": "Polygon", "coordinates": [[(x, 0), (x + 1, 0), (x + 1, 1), (x, 1), (x, 0)]]}


@pytest.mark.parametrize("dtype", ["f8", ">f8", ">f4", "f2", "g", "i1", ">i4", "u8", "u1", object])
def test_any_type_order_and_stride(dtype):
    typed = POINTS.astype(dtype)
    for points in (typed, np.asfortranarray(typed), np.repeat(typed, 2, axis=1)[:, ::2], typed.tolist()):
        assert (matrix(dg.disk_graph(points, range=5)) == NEAR).all()


def test_float32_means_its_shortest_decimal():
    points = np.array([[0.1 * i, 0] for i in range(9)], np.float32)
    assert dg.disk_graph(points, range=np.float32(0.1)).count_links() == 8


def test_link_rules():
    radii, space = rng.integers(0, 4, 120), rng.integers(0, 12, (120, 3))
    reach = radii[:, None]
    steps = np.abs(POINTS[:, None] - POINTS[None])
    for graph, expected in [
        (dg.disk_graph(POINTS, radii=radii, gap=1), APART <= reach + radii + 1),
        (dg.disk_graph(POINTS, radii=2.5), NEAR),
        (dg.transmission_graph(POINTS, radii=radii), APART <= reach),
        (dg.disk_graph(space, range=3, box=12), apart(space, space, 12) <= 3),
        (dg.disk_graph(POINTS, 5, box=[30, 30], periodic=[True, False]), apart(POINTS, POINTS, [30, np.inf]) <= 5),
        (dg.shape_graph(POINTS, shape="diamond", range=4), steps.sum(axis=2) <= 4),
        (dg.shape_graph(POINTS, outer=3, intersects=lambda s, t: steps[s, t].max() <= 4), steps.max(axis=2) <= 4),
    ]:
        assert (matrix(graph) == expected & OTHERS).all()


@pytest.mark.parametrize("names", [np.array(["a", "b", "c"]), 2**62 + np.arange(3), np.array([1, "1", 2**70], object)])
def test_labels(names):
    codes = rng.integers(0, 3, 120)
    same = codes[:, None] == codes
    for labels in (names[codes], names[codes].tolist()):
        assert (matrix(dg.disk_graph(POINTS, 5, groups=labels)) == NEAR & same).all()
        assert (matrix(dg.disk_graph(POINTS, 5, between=labels)) == NEAR & ~same).all()
        found = dg.disk_graph(POINTS, 5).neighbour_counts(labels)
        for code, name in enumerate(names):
            assert (found.counts[:, found.types.index(name)] == NEAR[:, codes == code].sum(axis=1)).all()


def test_times_are_exact_to_the_nanosecond():
    ticks = rng.integers(0, 4, 120) * 600 * 10**9 + rng.integers(0, 2, 120)
    expected = NEAR & (np.abs(ticks[:, None] - ticks) <= 600 * 10**9)
    dates = np.datetime64("2024-01-01", "ns") + ticks
    for within in ("10min", datetime.timedelta(minutes=10), np.timedelta64(10, "m")):
        assert (matrix(dg.disk_graph(POINTS, 5, times=dates, within=within)) == expected).all()
    assert (matrix(dg.disk_graph(POINTS, 5, times=dates.view("i8"), within=600 * 10**9)) == expected).all()
    days = [datetime.date(2024, 1, day) for day in (1, 2, 4, 4)]
    assert dg.disk_graph(LINE, 1, times=days, within="1.5d").degrees().tolist() == [1, 1, 0, 0]


def test_units_and_shapes():
    graph = dg.disk_graph([[0, 0], [1, 0]], range="112km", geo=True)
    assert graph.linked(0, 1) and graph.geometry.r == 112_000
    assert graph.sweep(["111km", "112km"]).components.tolist() == [2, 1]
    assert not dg.disk_graph([[0, 0], [1, 0]], radii="56km", sphere_radius="7000km").linked(0, 1)
    shapes = [square(0), type("Shape", (), {"__geo_interface__": square(1)})(), square(4)]
    assert dg.shape_graph(shapes).degrees().tolist() == [1, 1, 0]
    features = [{"type": "Feature", "geometry": square(x), "properties": {"$": 1}} for x in (0, 3)]
    graph = dg.shape_graph({"type": "FeatureCollection", "features": features}, gap=2)
    assert graph.linked(0, 1) and graph.edge_distance(0, 1) == 2 and graph.geometry.shape == "polygon"
    assert dg.join([[4.5, 3]], shapes).distances.tolist() == [2]


def test_explicit_graphs():
    pairs = np.argwhere(NEAR)
    lists = [np.flatnonzero(row) for row in NEAR]
    weighted = dg.disk_graph(POINTS, 5).adjacency(lengths=True)
    for links in (pairs, [tuple(pair) for pair in pairs], lists, sparse.coo_matrix(NEAR), weighted):
        assert (matrix(dg.explicit_graph(links, size=120)) == NEAR).all()
    assert np.allclose(dg.explicit_graph(weighted).distance_tree(0).distance, csgraph.dijkstra(weighted, indices=0))
    assert dg.explicit_graph(sources=[0, 1, 1], targets=[1, 0, 1]).dropped == {"loops": 1, "repeats": 1}


@pytest.mark.parametrize("make, message", [
    (lambda: dg.disk_graph(np.ma.masked_equal(POINTS, 3), 1), "masked"),
    (lambda: dg.disk_graph(POINTS * 1j, 1), "complex"),
    (lambda: dg.disk_graph(POINTS.T, 1), "transpose"),
    (lambda: dg.disk_graph([[0, 0], [1]], 1), "differ in length"),
    (lambda: dg.disk_graph([[0, np.nan]], 1), "not a finite"),
    (lambda: dg.disk_graph(LINE), "range="),
    (lambda: dg.disk_graph(LINE, "1km"), "not known"),
    (lambda: dg.disk_graph(LINE, radius=1), "radii="),
    (lambda: dg.disk_graph(LINE, 1, groups=[1, 2, None, 1]), "site 2"),
    (lambda: dg.disk_graph(LINE, 1, times=[1, 2, 3, 4], within="1h"), "not dates"),
    (lambda: dg.disk_graph(LINE, 1, times=np.arange(4).astype("M8[s]"), within=1), "timedelta"),
    (lambda: dg.disk_graph(LINE, 1).dbscan(0), "min_sites"),
    (lambda: dg.disk_graph(LINE, 1).bfs_tree([True, False, False, False]), "booleans"),
    (lambda: dg.explicit_graph([[0, 1], [1, 2]]), "links or neighbours"),
    (lambda: dg.shape_graph(LINE), "what the shapes are"),
])
def test_bad_input(make, message):
    with pytest.raises(dg.DiskGraphError, match=message):
        make()


def test_methods_against_scipy(tmp_path):
    graph = dg.disk_graph(POINTS, 3)
    near = (APART <= 3) & OTHERS
    hops = np.nan_to_num(csgraph.shortest_path(near * 1.0, unweighted=True), posinf=-1)
    count, labels = csgraph.connected_components(near)
    assert graph.components().count == count and (graph.components().labels == labels).all()
    assert (graph.dbscan(4).core == (near.sum(axis=1) >= 3)).all()
    assert (graph.bfs_tree(5).hops == hops[5]).all()
    assert (graph.eccentricities(threads=2) == hops.max(axis=1)).all() and graph.diameter().diameter == hops.max()
    assert (graph.neighbour_sums(POINTS[:, 0]) == near @ POINTS[:, 0]).all()
    assert (graph.neighbours(7) == np.flatnonzero(near[7])).all()
    assert graph.pair_counts([5]).pairs.tolist() == [NEAR.sum() // 2]
    assert np.isclose(graph.connecting_range(), csgraph.minimum_spanning_tree(APART + 1).max() - 1)
    assert graph.importance(weights=np.ones(120)).numerator == pytest.approx((1 / (1 + hops[hops >= 0])).sum())
    graph.distance_oracle().save(tmp_path / "oracle", ids=range(120))
    oracle = pickle.loads(pickle.dumps(dg.load_oracle(tmp_path / "oracle")))
    assert (oracle.hops(np.arange(120)[:, None], np.arange(120)) == hops).all()
    assert oracle.ids[3] == "3" and oracle.hops(1, 1) == 0


def test_streams_and_joins():
    graph = dg.disk_graph(np.tile(POINTS, (2, 1)), 50)
    batches = list(graph.link_batches())
    assert len(batches) > 1
    assert (np.concatenate([batch.targets for batch in batches]) == np.triu_indices(240, 1)[1]).all()
    assert (np.concatenate([batch.lengths for batch in batches]) == graph.links().lengths).all()
    a, b = rng.choice(["p", "q"], 50), rng.choice(["q", "r"], 70)
    expected = NEAR[:50, 50:] & (a[:, None] == b)
    assert (dg.join(POINTS[:50], POINTS[50:], 5, groups=a, with_groups=b).matches == expected.sum(axis=1)).all()
    (batch,) = dg.join_batches(POINTS[:50], POINTS[50:], 5, groups=a, with_groups=b)
    assert (np.c_[batch.sources, batch.targets] == np.argwhere(expected)).all()


def test_every_result_is_whole_frozen_and_pickles():
    graph, towers = dg.disk_graph(POINTS, 5), dg.transmission_graph(LINE, radii=[4, 1, 1, 1])
    star = dg.explicit_graph([(0, leaf) for leaf in range(1, 9)])
    outside = star.robust_triangle(assume="unit-disk")
    assert star.check_certificate(outside.certificate) and star.is_planar() and star.girth() == np.inf
    assert star.geometry is None and star.cut_sites().tolist() == [0] and star.shortest_cycle() is None
    assert graph.measure_stretch(graph.spanner(2)) <= 2 and len(towers.to_graphology()["edges"]) == 5
    assert towers.find_covering_site([(1, 2, 5)]) == dg.Cover(query=0, site=0)
    assert repr(towers.shortest_path(0, 2)) == "Route(hops=1, length=2.0, sites=[0, 2])"
    assert repr(graph) == "<disk graph of 120 sites>" and len(graph) == 120
    line = dg.disk_graph(LINE, radii=1)
    assert (line.connecting_gap(), line.reaching_range(0, max_hops=1), line.length(0, 3)) == (5, 9, 9)
    assert line.pair_counts([1], types=list("abab")).second.tolist() == ["a", "b", "b"]
    assert dg.disk_graph([], 1).adjacency().shape == (0, 0) and dg.limits()["links_held"] > 0
    for result in [
        outside, graph.robust_girth(), graph.components(), graph.dbscan(3), graph.connecting_tree(), graph.sweep(),
        line.connecting_gap_tree(), line.reaching_tree(0, max_hops=2), graph.find_triangle(), graph.importance(),
        graph.shortest_triangle(), graph.clique_separator(), graph.clique_clustering(cluster_size=30), graph.geometry,
        graph.distance_patterns([0, 1]), towers.links_to_large_sites(), graph.pair_counts(), dg.join(LINE, LINE),
    ]:
        assert pickle.loads(pickle.dumps(result)) == result and repr(result).startswith(type(result).__name__)
        for field in dataclasses.fields(result):
            assert getattr(result, field.name) is not None or "None" in field.type
        with pytest.raises(dataclasses.FrozenInstanceError):
            result.count = 0


def test_without_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    with pytest.raises(ImportError, match="adjacency_arrays"):
        dg.disk_graph(LINE, 1).adjacency()
