"""Tiles on Dask give exactly the single run's answer."""

import os
import signal

import numpy as np
import pytest

import diskgraph as dg

dask = pytest.importorskip("dask")
da = pytest.importorskip("dask.array")
distributed = pytest.importorskip("distributed")
tiled = pytest.importorskip("diskgraph.dask")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    settings = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50)
    with distributed.LocalCluster(
        local_directory=str(tmp_path_factory.mktemp("dask")),
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        **settings,
    ) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def single_run(points, min_sites=4, **options):
    graph = dg.disk_graph(points, **options)
    labels, clusters = graph.components().labels, graph.dbscan(min_sites=min_sites)
    cores = np.flatnonzero(clusters.core)
    first_cores = np.append(cores[np.unique(clusters.labels[cores], return_index=True)[1]], -1)
    return np.unique(labels, return_index=True)[1][labels], graph.degrees(), first_cores[clusters.labels]


def on_tiles(points, chunks, **options):
    array = da.from_array(points, chunks=chunks)
    return dask.compute(
        tiled.components(array, **options), tiled.degrees(array, **options), tiled.dbscan(array, min_sites=4, **options)
    )


def sites_of(geometry, crowded, seed, size=3000):
    """Sites on a lattice of tenths, so that ties lie on every cut, with some in crowds."""
    random = np.random.default_rng(seed)
    dimensions = 3 if "space" in geometry else 2
    side = round((1.5 * size) ** (1 / dimensions))
    steps = random.integers(0, side, (size, dimensions))
    if crowded:
        steps[::2] = (random.normal(0, side / 7, (size // 2, dimensions)) // 1) % side
    if geometry == "sphere":
        lon, lat = steps[:, 0] * (360 / side) - 180, np.clip(steps[:, 1] * (190 / side) - 95, -90, 90)
        return np.column_stack([lon + 360 * (lon < 0) * random.integers(0, 2, size), lat]), dict(range=4e5, geo=True)
    if "box" not in geometry:
        return (steps + 1000) / 10, dict(range=0.1)
    return (steps + side * random.integers(-2, 3, steps.shape)) / 10, dict(range=0.1, box=[side / 10] * dimensions)


def assert_same(found, expected):
    for mine, theirs in zip(found, expected):
        assert mine.dtype == np.int64
        np.testing.assert_array_equal(mine, theirs)


GEOMETRIES = ["plane", "space", "plane in a box", "space in a box", "sphere"]


@pytest.mark.parametrize("crowded", [False, True])
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_two_workers_agree_with_the_single_run(client, geometry, crowded):
    points, options = sites_of(geometry, crowded, seed=1)
    expected = single_run(points, **options)
    assert 1 < len(np.unique(expected[0])) < len(points) and (expected[2] >= 0).any()
    with dask.config.set(scheduler=client, shuffle="tasks"):
        assert_same(on_tiles(points, (1100, 1), sites_per_tile=600, **options), expected)


@pytest.mark.parametrize("seed", range(5))
def test_the_local_scheduler_agrees_whatever_the_chunks_tiles_and_type(seed):
    points, options = sites_of(GEOMETRIES[seed], seed % 2, seed)
    points = points.astype("f4" if seed % 2 == 0 else ">f8")
    chunks = ((0, 1, 1999, 0, 1000), -1)
    found = on_tiles(points, chunks, sites_per_tile=[150, 10**6, 200, 900, 300][seed], **options)
    assert_same(found, single_run(points, **options))


def test_a_worker_that_is_killed_midway_costs_only_a_retry(client, tmp_path):
    points, options = sites_of("plane", True, seed=2)
    flag = tmp_path / "killed"

    def die_once(labels):
        try:
            flag.touch(exist_ok=False)
        except FileExistsError:
            return labels
        os.kill(os.getpid(), signal.SIGKILL)

    with dask.config.set(scheduler=client, shuffle="tasks"):
        labels = tiled.components(da.from_array(points, chunks=500), sites_per_tile=400, **options)
        found = labels.map_blocks(die_once, meta=labels._meta).compute()
    assert flag.exists()
    np.testing.assert_array_equal(found, single_run(points, **options)[0])


def test_tiles_are_balanced_by_count():
    from diskgraph._tiles import HALO, Space, Tiling

    random = np.random.default_rng(3)
    points = random.normal(size=(200_000, 2)) * 10.0 ** random.integers(0, 4, (200_000, 1))
    space = Space(False, (np.inf, np.inf), 1e-3, 2**-52, (0, 0))
    tiling = Tiling(space, points[::10], len(points), 10_000)
    owned = [np.count_nonzero(roles != HALO) for _, _, roles in tiling.deal(points)]
    assert sum(owned) == len(points) and max(owned) < 11_500


def test_indices_past_32_bits():
    job = tiled.Job("components", ("x", "y"), {"range": 1}, 1)
    packet = (7, 2**40, np.array([3, 5], "i4"), np.array([1, 2], "u1"), np.array([[0.0, 0], [1, 0]]))
    answers, cuts = tiled._solve_tile(job, tiled._addressed([(0, packet)]))
    assert tiled._assemble(answers, 4, tiled._merge([cuts]))[3] == 2**40 + 3


def test_refusals_come_at_once():
    points = np.random.default_rng(4).random((5000, 2))
    with pytest.raises(dg.LimitError, match="halos swamp the tiles"):
        tiled.components(da.from_array(points), range=0.8, sites_per_tile=500)
    with pytest.raises(dg.UnsupportedError, match="upright"):
        tiled.degrees(points, range=0.1, box=[[1, 0], [0.5, 1]])
    with pytest.raises(dg.OptionError, match="min_sites"):
        tiled.dbscan(points, range=0.1, min_sites=0)
    with pytest.raises(dg.InputError, match="shape"):
        tiled.degrees(points.T, range=0.1)
    points[[4321, 4999], 1] = np.nan
    with pytest.raises(dg.InputError, match=r"index 4321\), column y: nan is not a finite number"):
        tiled.components(da.from_array(points, chunks=1000), range=0.01)
    assert tiled.components(points[:0], range=1).compute().shape == (0,)
