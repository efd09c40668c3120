"""Each part that the engine loads only on demand is in the wheel, and works from there."""

import gzip
import importlib.metadata
import json
import sqlite3
import struct
import zipfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import diskgraph
from diskgraph._engine import call

ENGINE = Path(diskgraph.__file__).parent / "engine"
installed = pytest.mark.skipif(not ENGINE.is_dir(), reason="needs the installed wheel: npm run check:python")

#: Longitudes and latitudes. Only the first and the last are within 2 km of each other.
PLACES = [(15.0, 50.0), (15.5, 50.0), (15.01, 50.0)]
CSV = "lon,lat\n" + "".join(f"{lon},{lat}\n" for lon, lat in PLACES)
KML = "<kml><Document>%s</Document></kml>" % "".join(
    f"<Placemark><Point><coordinates>{lon},{lat}</coordinates></Point></Placemark>" for lon, lat in PLACES)
GPX = "<gpx>%s</gpx>" % "".join(f'<wpt lon="{lon}" lat="{lat}"/>' for lon, lat in PLACES)
POINTS = [{"type": "Point", "coordinates": place} for place in PLACES]
TOPOLOGY = {"type": "Topology", "arcs": [], "objects": {"a": {"type": "GeometryCollection", "geometries": POINTS}}}
GRAPHML = '<graphml><graph edgedefault="undirected">%s<edge source="0" target="2"/></graph></graphml>' % "".join(
    f'<node id="{site}"/>' for site in range(3))


def labels_of(path, **options):
    graph = call("readGraph", str(path), options)["graph"]
    return call("components", graph)["labels"].tolist()


def write_kmz(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", KML)


def write_shapefile(path):
    records = b"".join(struct.pack(">2i", i + 1, 10) + struct.pack("<i2d", 1, *at) for i, at in enumerate(PLACES))
    header = struct.pack(">i20xi", 9994, 50 + len(records) // 2) + struct.pack("<2i4d32x", 1000, 1, 15, 50, 15.5, 50)
    path.write_bytes(header + records)


def write_geopackage(path):
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript("""
            pragma application_id = 0x47504B47;
            create table gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition);
            insert into gpkg_spatial_ref_sys values ('WGS 84', 4326, 'EPSG', 4326, 'undefined');
            create table gpkg_contents (table_name, data_type, identifier, srs_id);
            insert into gpkg_contents values ('places', 'features', 'places', 4326);
            create table gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m);
            insert into gpkg_geometry_columns values ('places', 'geom', 'POINT', 4326, 0, 0);
            create table places (fid integer primary key, geom blob);
        """)
        blobs = [(b"GP\0\1" + struct.pack("<iBI2d", 4326, 1, 1, *place),) for place in PLACES]
        database.executemany("insert into places (geom) values (?)", blobs)


def thrift(*fields):
    """A struct in Thrift's compact protocol. Fields are numbered from 1, and None leaves one out."""
    def encode(value):
        if isinstance(value, (int, np.int64)):
            zigzag = 2 * int(value)
            digits = [zigzag] if zigzag < 128 else [zigzag & 127 | 128, zigzag >> 7]
            return (5 if isinstance(value, int) else 6), bytes(digits)
        if isinstance(value, str):
            return 8, bytes([len(value)]) + value.encode()
        if isinstance(value, list):
            return 9, bytes([len(value) << 4 | encode(value[0])[0]]) + b"".join(encode(item)[1] for item in value)
        return 12, value

    result, last = b"", 0
    for number, value in enumerate(fields, 1):
        if value is not None:
            kind, data = encode(value)
            result, last = result + bytes([number - last << 4 | kind]) + data, number
    return result + b"\0"


def write_parquet(path):
    """Two required columns of doubles, each one plain page compressed with gzip. Debian has no writer for Python."""
    long, double, gzipped, rows = np.int64, 5, 2, len(PLACES)
    body, chunks, schema = b"PAR1", [], [thrift(None, None, None, "schema", 2)]
    for name, values in zip(["lon", "lat"], np.transpose(PLACES)):
        packed = gzip.compress(values.tobytes())
        header = thrift(0, values.nbytes, len(packed), None, thrift(rows, 0, 3, 3))
        sizes = long(len(header) + values.nbytes), long(len(header) + len(packed))
        metadata = thrift(double, [0], [name], gzipped, long(rows), *sizes, None, long(len(body)))
        chunks.append(thrift(None, long(len(body)), metadata))
        schema.append(thrift(double, None, 0, name))
        body += header + packed
    footer = thrift(1, schema, long(rows), [thrift(chunks, long(len(body)), long(rows))])
    path.write_bytes(body + footer + struct.pack("<I", len(footer)) + b"PAR1")


WRITERS = {
    "csv": lambda path: path.write_text(CSV),
    "csv.gz": lambda path: path.write_bytes(gzip.compress(CSV.encode())),
    "kml": lambda path: path.write_text(KML),
    "gpx": lambda path: path.write_text(GPX),
    "topojson": lambda path: path.write_text(json.dumps(TOPOLOGY)),
    "npy": lambda path: np.save(path, PLACES),
    "npz": lambda path: np.savez_compressed(path, PLACES),
    "kmz": write_kmz,
    "shp": write_shapefile,
    "gpkg": write_geopackage,
    "parquet": write_parquet,
}


@pytest.mark.parametrize("extension", WRITERS)
def test_formats(tmp_path, extension):
    path = tmp_path / f"places.{extension}"
    WRITERS[extension](path)
    assert labels_of(path, range="2km", geo=True) == [0, 1, 0]


def test_links(tmp_path):
    (tmp_path / "links.graphml").write_text(GRAPHML)
    assert labels_of(tmp_path / "links.graphml") == [0, 1, 0]


def test_a_code_page_that_node_lacks(tmp_path):
    (tmp_path / "dos.csv").write_bytes("Länge,Höhe\n0,0\n9,9\n1,0\n".encode("cp850"))
    assert labels_of(tmp_path / "dos.csv", range=2, x="Länge", y="Höhe", encoding="cp850") == [0, 1, 0]


def test_a_projection_is_undone(tmp_path):
    # UTM shrinks lengths on its central meridian to 0.9996, so 1,000 m on the map are 1,000.4 m on the ground.
    path = tmp_path / "utm.csv"
    path.write_text("x,y\n500000,5000000\n500000,5001000\n")
    assert labels_of(path, range=1000.2, crs="EPSG:32633") == [0, 0]
    assert labels_of(path, range=1000.2, crs="EPSG:32633", ground=True) == [0, 1]


def test_threads():
    graph = diskgraph.disk_graph(np.random.default_rng(1).random((3000, 2)), range=0.03)
    np.testing.assert_array_equal(call("eccentricitiesAsync", graph, {"threads": 2}), call("eccentricities", graph))


def test_coastlines():
    graph = diskgraph.disk_graph([(-9, 39), (12, 42), (0, 51)], range="2000km", geo=True)
    assert len(graph.draw().svg) > len(graph.draw(map=False).svg) + 1000


@installed
def test_the_pages_are_there():
    for name in ("page.html", "page-proj4.html"):
        assert "@@DATA@@" in (ENGINE / "dist" / "page" / name).read_text(encoding="utf-8")


@installed
def test_the_engine_can_borrow_no_package():
    assert not [folder for folder in ENGINE.parents if (folder / "node_modules").exists()]


@installed
def test_metadata():
    wheel = importlib.metadata.distribution("diskgraph")
    assert wheel.version == json.loads((ENGINE / "package.json").read_text())["version"]
    assert [need for need in wheel.requires if "extra" not in need and not need.startswith("numpy")] == []
    assert (ENGINE.parent / "py.typed").is_file()
    notices = next(file for file in wheel.files if file.name == "LICENSE-THIRD-PARTY").read_text(encoding="utf-8")
    for name in ("proj4", "hyparquet", "iconv-lite", "saxes", "fflate", "tinypool", "node-sqlite3-wasm", "EPSG"):
        assert name in notices
