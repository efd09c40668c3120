"""The results of the library's functions: frozen records of numbers and NumPy arrays, with sites in input order."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._options import camel_case

Ints = NDArray[np.int32]
Counts = NDArray[np.int64]
Floats = NDArray[np.float64]
R = TypeVar("R", bound="Result")


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """What all results share. They compare by value, and `vars(result)` gives their fields."""

    @classmethod
    def _of(cls: type[R], answer: Mapping[str, Any]) -> R:
        """The result that the engine's answer stands for, with each field converted as its annotation says."""
        values = {}
        for field in fields(cls):
            value = answer.get(camel_case(field.name))
            convert = _CONVERSIONS.get(str(field.type).removesuffix(" | None"))
            values[field.name] = value if value is None or convert is None else convert(value)
        return cls(**values)

    def __repr__(self) -> str:
        shown = (f"{name}={_brief(value)}" for name, value in vars(self).items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and _equal(list(vars(self).values()), list(vars(other).values()))


def _brief(value: Any) -> str:
    if not isinstance(value, (np.ndarray, list, tuple)):
        if isinstance(value, np.floating):
            return f"{value:.6g}"
        return repr(value) if type(value) is str else str(value)
    items = [*map(_brief, value)] if len(value) <= 8 else [*map(_brief, value[:3]), "...", *map(_brief, value[-3:])]
    return ("({})" if isinstance(value, tuple) else "[{}]").format(", ".join(items))


def _equal(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.shape(a) == np.shape(b) and bool(np.all((a == b) | ((a != a) & (b != b))))
    if isinstance(a, (list, tuple)) and isinstance(b, (list, tuple)):
        return len(a) == len(b) and all(map(_equal, a, b))
    return bool(a == b)


@dataclass(frozen=True, repr=False, eq=False)
class Components(Result):
    """Each site's component in `labels`, numbered in the order of their first sites, and each one's size.

    In a periodic box, `wraps` says for each edge whether some cycle winds around the box along it.
    """

    count: int
    labels: Ints
    sizes: Ints
    wraps: list[bool] | None


@dataclass(frozen=True, repr=False, eq=False)
class DenseClusters(Result):
    """DBSCAN's clusters. `labels` is -1 for the `noise` sites, and `core` marks the core sites."""

    count: int
    noise: int
    labels: Ints
    sizes: Ints
    core: NDArray[np.bool_]


@dataclass(frozen=True, repr=False, eq=False)
class Route(Result):
    """A path or a cycle: its sites in order, its number of links and their total length."""

    hops: int
    length: float
    sites: Ints


@dataclass(frozen=True, repr=False, eq=False)
class BfsTree(Result):
    """Each site's hops from the nearest source, and the site before it on the way. Both are -1 if it is not reached."""

    hops: Ints
    parent: Ints


@dataclass(frozen=True, repr=False, eq=False)
class DistanceTree(Result):
    """The length of each site's shortest route from a source, and the site before it on the way, or -1."""

    distance: Floats
    parent: Ints


@dataclass(frozen=True, repr=False, eq=False)
class Links(Result):
    """Links as columns of equal length."""

    sources: Ints
    targets: Ints
    lengths: Floats


@dataclass(frozen=True, repr=False, eq=False)
class Adjacency(Result):
    """Compressed sparse rows: the neighbours of site s are `targets[offsets[s]:offsets[s + 1]]`."""

    offsets: Ints
    targets: Ints
    lengths: Floats | None


@dataclass(frozen=True, repr=False, eq=False)
class NeighbourCounts(Result):
    """`counts[s, k]` is how many neighbours of site s have the label `types[k]`."""

    types: list[Any]
    counts: Ints


@dataclass(frozen=True, repr=False, eq=False)
class ConnectingTree(Result):
    """The least range that serves, the two sites that need it, and the links of a tree that shows it."""

    range: float
    bottleneck: tuple[int, int] | None
    sources: Ints
    targets: Ints


@dataclass(frozen=True, repr=False, eq=False)
class GapTree(Result):
    """The least gap that connects the sites, the two that need it, and the links of a tree that shows it."""

    gap: float
    bottleneck: tuple[int, int] | None
    sources: Ints
    targets: Ints


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(Result):
    """At each range or gap: the number of components, the size of the largest, and the number of isolated sites."""

    range: Floats | None
    gap: Floats | None
    components: Counts
    largest: Counts
    isolated: Counts


@dataclass(frozen=True, repr=False, eq=False)
class PairCounts(Result):
    """The pairs within each range; by type, of the types `first` and `second`. `g` is the radial distribution."""

    range: Floats
    first: NDArray[Any] | None
    second: NDArray[Any] | None
    pairs: Counts
    g: Floats | None


@dataclass(frozen=True, repr=False, eq=False)
class Diameter(Result):
    """The most hops between connected sites. It lies from `lower` to `upper`, and `ends` are `lower` hops apart."""

    diameter: int
    lower: int
    upper: int
    ends: tuple[int, int] | None
    connected: bool


@dataclass(frozen=True, repr=False, eq=False)
class Importance(Result):
    """An index of connectivity, and each site's `loss` in percent: the sum of `intra`, `flux` and `connector`."""

    index: str
    numerator: float
    equivalent: float
    loss: Floats
    intra: Floats
    flux: Floats
    connector: Floats


@dataclass(frozen=True, repr=False, eq=False)
class Spanner(Result):
    """Links that keep every route within `stretch` times its length."""

    stretch: float
    sources: Ints
    targets: Ints


@dataclass(frozen=True, repr=False, eq=False)
class CliqueSeparator(Result):
    """Cliques without which no link joins the two sides."""

    cliques: list[Ints]
    sides: tuple[Ints, Ints]


@dataclass(frozen=True, repr=False, eq=False)
class Cluster(Result):
    """The sites inside a cluster, those on its boundary, and the indices of the cliques that bound it."""

    interior: Ints
    boundary: Ints
    cliques: Ints


@dataclass(frozen=True, repr=False, eq=False)
class Clustering(Result):
    """Clusters that meet only in cliques."""

    cliques: list[Ints]
    clusters: list[Cluster]


@dataclass(frozen=True, repr=False, eq=False)
class DistancePatterns(Result):
    """Each site's hops to some portals, as its `base` and the index of its pattern among the different `patterns`."""

    base: Ints
    pattern_of: Ints
    patterns: list[Ints]


@dataclass(frozen=True, repr=False, eq=False)
class Certificate(Result):
    """Sites that prove a graph to be outside the class that was assumed."""

    kind: str
    sites: Ints


@dataclass(frozen=True, repr=False, eq=False)
class RobustResult(Result):
    """By its `kind`: a "cycle", "none", or "outside-class" with a certificate."""

    kind: str
    cycle: Route | None
    certificate: Certificate | None


@dataclass(frozen=True, repr=False, eq=False)
class Cover(Result):
    """The index of a query, and a site whose disk covers that query's site."""

    query: int
    site: int


@dataclass(frozen=True, repr=False, eq=False)
class LargeSiteLinks(Result):
    """By its `kind`: "links" in compressed sparse rows, or the "crowded" `sites` around the site `centre`."""

    kind: str
    offsets: Ints | None
    targets: Ints | None
    centre: int | None
    side: float | None
    sites: Ints | None


@dataclass(frozen=True, repr=False, eq=False)
class Join(Result):
    """For each site: its number of `matches` among the others, the `nearest` of them or -1, and how far that is.

    `lengths` are between centres, and `distances`, for shapes, from edge to edge.
    """

    matched: int
    pairs: int
    matches: Ints | None
    nearest: Ints
    lengths: Floats
    distances: Floats | None


@dataclass(frozen=True, repr=False, eq=False)
class Geometry(Result):
    """A graph's sites and link rule. On a sphere, x and y are degrees. `r` is each site's radius, or the one range."""

    shape: str
    directed: bool
    x: Floats
    y: Floats
    z: Floats | None
    r: Floats | float
    gap: float
    sphere_radius: float | None
    box: Floats | None
    box_vectors: Floats | None
    groups: Ints | None
    between: Ints | None
    times: Floats | None
    within: float | None


_CONVERSIONS: dict[str, Callable[[Any], Any]] = {
    "float": float,
    "Ints": lambda values: np.asarray(values, np.int32),
    "Counts": lambda values: np.asarray(values, np.int64),
    "Floats": lambda values: np.asarray(values, np.float64),
    "NDArray[np.bool_]": lambda values: values.view(np.bool_),
    "tuple[int, int]": tuple,
    "tuple[Ints, Ints]": tuple,
    "Route": Route._of,
    "Certificate": Certificate._of,
    "list[Cluster]": lambda clusters: [Cluster._of(cluster) for cluster in clusters],
}
