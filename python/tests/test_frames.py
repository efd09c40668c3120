"""Files and data frames: the same columns, units and warnings, and graphs that outlive their input."""

import gc
import pickle
import re
import warnings
import weakref

import numpy as np
import pytest

import diskgraph as dg

pd = pytest.importorskip("pandas")


def links(graph):
    return {(s, t) for s in range(graph.size) for t in range(graph.size) if graph.linked(s, t)}


def line(**more):
    return pd.DataFrame({"x": [0.0, 1, 2, 3], "y": 0, **more})


def both(*pairs):
    return {*pairs, *((t, s) for s, t in pairs)}


def test_a_frame_is_read_as_its_file_is(tmp_path):
    random = np.random.default_rng(1)
    frame = pd.DataFrame({
        "id": [f"é{i}" for i in range(30)],
        "Longitude": random.uniform(8, 9, 30).astype("f4"),
        "Latitude": random.uniform(50, 51, 30),
        "radius_km": pd.array([None, *random.integers(5, 30, 29)], "Int64"),
        "kind": pd.Categorical(random.choice(["a", "b"], 30)),
        "good": random.random(30) < 0.9,
        "seen": pd.Timestamp("2024-03-31", tz="Europe/Berlin") + pd.to_timedelta(random.integers(0, 9, 30), "h"),
    })
    frame.to_csv(tmp_path / "a.csv", index=False)
    options = dict(by="kind", time="seen", within=pd.Timedelta("3h"), skip_bad_rows=True, keep="radius_km")
    with pytest.warns(dg.DiskGraphWarning, match="skipped 1 bad row") as caught:
        ours, theirs = dg.disk_graph(frame, **options), dg.read(tmp_path / "a.csv", **options)
    assert len(caught) == 2 and caught[0].filename == __file__
    assert links(ours) == links(theirs) != set()
    for name in ("unit", "rule", "columns", "group_names"):
        assert getattr(ours, name) == getattr(theirs, name)
    assert list(ours.ids) == list(frame.id[1:]) and list(ours.rows) == list(range(1, 30))
    assert list(ours.skipped_rows) == [0] and list(ours.kept["radius_km"]) == list(frame.radius_km[1:])
    assert links(pickle.loads(pickle.dumps(ours))) == links(ours)


@pytest.mark.parametrize("groups", [
    pd.array([2**60, 2**60, 2**60 + 1, 2**60 + 1], "Int64"),
    pd.array([True, True, False, False], "boolean"),
    pd.array(["a", "a", "b", "b"], "string"),
    pd.array([0.1, 0.1, 0.2, 0.2], "Float32"),
    pd.cut([1, 1, 5, 5], 2),
    pd.arrays.SparseArray([0, 0, 1, 1]),
    pd.period_range("2020", periods=2, freq="M").repeat(2),
    pd.to_datetime([-1, -1, -2, -2]),
    pd.to_timedelta([1, 1, 2, 2], "ms"),
    ["a" * 200 + end for end in "aabb"],
    [b"a", b"a", 1, 1],
])
def test_every_type_of_column(groups):
    assert links(dg.disk_graph(line(g=groups), range=1, by="g")) == both((0, 1), (2, 3))
    assert links(dg.disk_graph(line(), range=1, groups=groups)) == both((0, 1), (2, 3))


def test_times_and_narrow_numbers():
    for times in (pd.to_timedelta([0, 500, 1001, 1501], "ms"), pd.to_datetime([-500, 0, 501, 1001], unit="ms")):
        assert links(dg.disk_graph(line(t=times), range=9, time="t", within="0.5s")) == both((0, 1), (2, 3))
    assert dg.disk_graph(pd.DataFrame({"x": np.float32([0, 0.1]), "y": 0}), range=0.1).linked(0, 1)


def test_labels():
    numbered = pd.DataFrame([[0, 0, 9], [1, 0, 0]])
    assert dg.disk_graph(numbered, x=0, y=1, range=1).linked(0, 1)
    with pytest.raises(ValueError, match="no column with the label 3"):
        dg.disk_graph(numbered, x=1, y=3, range=1)
    levels = numbered.set_axis(pd.MultiIndex.from_tuples([("p", "a"), ("p", "b"), ("q", "")]), axis=1)
    assert dg.disk_graph(levels, x=("p", "a"), y="p.b", range=1).linked(0, 1)
    with pytest.raises(ValueError, match="both named"):
        dg.disk_graph(numbered.set_axis(["a", "a", "y"], axis=1), x="a", range=1)
    assert list(dg.disk_graph(line(id=list("abcd")).set_index("id"), range=1).ids) == list("abcd")


def test_arrays_beside_a_frame():
    assert links(dg.transmission_graph(line(), radii=[1, 0, 0, 0])) == {(0, 1)}
    assert len(links(dg.disk_graph(line(), radii=0.5))) == 6
    with pytest.raises(ValueError, match="4 rows"):
        dg.disk_graph(line(), radii=[1, 2])
    with pytest.raises(ValueError, match="another index"):
        dg.disk_graph(line(), radii=line().x[::-1])


@pytest.mark.parametrize("frame, options, message", [
    (line(), {}, "the frame has no radius column.*pass range=D to link all pairs within D, or radius=COLUMN"),
    (line(r=[1, None, 1, 1]), {}, r'row 2 \(index 1\), column "r".*skip_bad_rows=True goes on'),
    (line(), {"x": "--lon", "range": 1}, 'x=: the frame has no column "--lon"'),
    (line(), {"rnage": 1}, "rnage= is not a keyword"),
    (line(image=[1, 1, 2, 2], z=[1, 2, 3, 4]), {"range": 1, "strict": True}, 'z="z".*strict=True makes'),
    (line()[:0], {"range": 1}, "no rows"),
])
def test_messages_name_keywords(frame, options, message):
    with pytest.raises(ValueError, match=message):
        dg.disk_graph(frame, **options)


def test_a_graph_outlives_its_input(tmp_path, monkeypatch):
    frame = line()
    graphs, alive = [dg.disk_graph(frame, range=1)], weakref.ref(frame)
    monkeypatch.chdir(tmp_path)
    frame.to_csv("a.csv", index=False)
    graphs.append(dg.read("a.csv", range=1))
    graphs.append(dg.explicit_graph(pd.DataFrame({"source": list("abc"), "target": list("bcd")})))
    frame.x *= 9
    (tmp_path / "a.csv").unlink()
    del frame
    gc.collect()
    assert alive() is None
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for graph in graphs:
            assert links(pickle.loads(pickle.dumps(graph))) == both((0, 1), (1, 2), (2, 3))


def test_links_in_chosen_columns():
    frame = pd.DataFrame({"p": ["a", "b"], "q": ["b", "c"], "km": [2, 3]})
    graph = dg.explicit_graph(frame, sources="p", targets="q", lengths="km", directed=True)
    assert links(graph) == {(0, 1), (1, 2)} and graph.length(1, 2) == 3 and list(graph.ids) == list("abc")


def test_standard_input_is_refused():
    with pytest.raises(ValueError, match="standard input"):
        dg.read("-", range=1)


def test_geometries_bring_their_system():
    geopandas = pytest.importorskip("geopandas")
    # At 60 degrees north, Web Mercator doubles lengths.
    points = geopandas.GeoSeries(geopandas.points_from_xy([0, 1000], [8399738] * 2), crs=3857)
    assert dg.disk_graph(points, range="600m", ground=True).length(0, 1) == pytest.approx(500, rel=0.01)
    shapes = geopandas.GeoDataFrame({"id": ["a", "b"]}, geometry=points.buffer(100))
    for gap, linked in (("410m", True), ("390m", False)):
        graph = dg.shape_graph(shapes, gap=gap, ground=True)
        assert graph.linked(0, 1) == pickle.loads(pickle.dumps(graph)).linked(0, 1) == linked
    assert list(dg.join(points, points.to_crs(4326)[::-1]).nearest) == [1, 0]


def test_a_join_counts_the_rows_as_given():
    others = pd.DataFrame({"e": [9, 2.1, 0.1], "n": 0, "k": [0, 1, 1]})
    join = dg.join(line(), others, range=1, where="x<3", with_x="e", with_y="n", with_where="k=1")
    assert list(join.nearest) == [2, 2, 1, -1] and list(join.matches) == [1, 1, 1, 0]


@pytest.mark.parametrize("reader", ["h5py", "anndata"])
def test_the_line_in_a_refusal_runs(reader, tmp_path):
    module, points = pytest.importorskip(reader), line().to_numpy()
    path = tmp_path / ("a.h5" if reader == "h5py" else "a.h5ad")
    if reader == "h5py":
        with module.File(path, "w") as file:
            file["points"] = points
    else:
        module.AnnData(np.zeros((4, 1), "f4"), obsm={"spatial": points}).write_h5ad(path)
    with pytest.raises(ValueError) as refusal:
        dg.read(path)
    code = re.search(r"in Python, run (.*)", str(refusal.value))[1]
    assert len(links(eval(code, {"diskgraph": dg, reader: module, "FILE": path, "NAME": "points", "D": 1}))) == 6
