"""The estimator against scikit-learn's."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import diskgraph as dg

cluster = pytest.importorskip("sklearn.cluster")


def check(ours, theirs, distances, eps):
    core = theirs.core_sample_indices_
    assert np.array_equal(ours.core_sample_indices_, core)
    assert np.array_equal(ours.labels_[core], theirs.labels_[core])
    assert np.array_equal(ours.labels_ < 0, theirs.labels_ < 0)
    border = np.setdiff1d(np.flatnonzero(ours.labels_ >= 0), core)
    assert len(border) > 0 and ours.labels_.max() > 0
    for site in border:
        own = distances[site, core[ours.labels_[core] == ours.labels_[site]]].min()
        assert own <= eps and own == pytest.approx(distances[site, core].min())


@pytest.mark.parametrize("features, side", [(1, 600), (2, 36), (3, 15)])
@pytest.mark.parametrize("dtype", ["i8", "f4", "f8"])
@pytest.mark.parametrize("periodic", [False, True])
def test_agrees_on_a_lattice_with_ties_and_duplicates(features, side, dtype, periodic):
    points = np.random.default_rng(features).integers(0, side, (400, features)).astype(dtype)
    steps = np.abs(points[:, None] - points).astype(float)
    distances = np.linalg.norm(np.minimum(steps, side - steps) if periodic else steps, axis=2)
    ours = dg.DBSCAN(2, box=[side] * features if periodic else None).fit(points)
    check(ours, cluster.DBSCAN(2, metric="precomputed").fit(distances), distances, 2)
    assert np.array_equal(ours.components_, points[ours.core_sample_indices_])
    assert ours.n_features_in_ == features


def test_haversine():
    from sklearn.metrics.pairwise import haversine_distances

    points = np.random.default_rng(1).uniform([-1.5, 0], [1.5, 6.28], (500, 2))
    ours, theirs = (kind(0.15, metric="haversine").fit(points) for kind in (dg.DBSCAN, cluster.DBSCAN))
    check(ours, theirs, haversine_distances(points), 0.15)


def test_a_border_sample_joins_its_nearest_core_sample():
    points = np.array([[0, 1, 2, 10, 19, 25, 33, 34, 35]]).T
    assert cluster.DBSCAN(10, min_samples=4).fit_predict(points)[4] == 0
    assert dg.DBSCAN(10, min_samples=4).fit_predict(points).tolist() == [0] * 4 + [1] * 5


def test_clones_pipelines_and_pickles():
    from sklearn.base import clone
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler

    pipeline = clone(make_pipeline(StandardScaler(), dg.DBSCAN(0.1))).set_params(dbscan__min_samples=2)
    assert pipeline.fit_predict([[0, 0], [1, 1], [90, 90]]).tolist() == [0, 0, -1]
    assert pickle.loads(pickle.dumps(pipeline))[-1].labels_.tolist() == [0, 0, -1]


@pytest.mark.parametrize(
    "params, arguments, words",
    [
        ({}, ([[0, 0]], None, [1]), "sample_weight"),
        ({}, (np.zeros((2, 4)),), "limit is 3"),
        ({}, ([1, 2],), "shape"),
        ({}, ([[0], [np.nan]],), "row 1"),
        ({}, ([[1j]],), "real numbers"),
        ({"eps": 0}, ([[0]],), "eps="),
        ({"min_samples": 1.5}, ([[0]],), "min_samples="),
        ({"metric": "cosine"}, ([[0]],), "metric="),
        ({"metric": "haversine"}, ([[50, 8]],), "radians"),
    ],
)
def test_refusals(params, arguments, words):
    with pytest.raises(ValueError, match=words):
        dg.DBSCAN(**params).fit(*arguments)


def test_works_without_scikit_learn():
    program = """
import sys, diskgraph as dg
assert "sklearn" not in sys.modules
sys.modules["sklearn"] = None
print(dg.DBSCAN().set_params(eps=1, min_samples=2).fit_predict([[0], [1], [5]]).tolist())"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[0, 0, -1]"
