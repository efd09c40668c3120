"""Exact, near-linear algorithms for disk graphs and transmission graphs."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from ._engine import call as _call
from ._options import snake_case as _snake_case
from .builders import disk_graph, explicit_graph, shape_graph, transmission_graph
from .errors import (
    DiskGraphError, DiskGraphWarning, EngineError, InputError, LimitError, OptionError, UnsupportedError,
)
from .graph import Graph
from .joins import join, join_batches
from .oracle import DistanceOracle, load_oracle
from .results import (
    Adjacency, BfsTree, Certificate, CliqueSeparator, Cluster, Clustering, Components, ConnectingTree, Cover,
    DenseClusters, Diameter, DistancePatterns, DistanceTree, GapTree, Geometry, Importance, Join, LargeSiteLinks,
    Links, NeighbourCounts, PairCounts, RobustResult, Route, Spanner, Sweep,
)

if TYPE_CHECKING:
    from .estimator import DBSCAN as DBSCAN  # noqa: F401

# DBSCAN is left out, so that `import *` does not load scikit-learn.
__all__ = [
    "disk_graph", "explicit_graph", "shape_graph", "transmission_graph", "read", "join", "join_batches", "load_oracle",
    "limits", "Graph", "DistanceOracle",
    "DiskGraphError", "DiskGraphWarning", "EngineError", "InputError", "LimitError", "OptionError", "UnsupportedError",
    "Adjacency", "BfsTree", "Certificate", "CliqueSeparator", "Cluster", "Clustering", "Components", "ConnectingTree",
    "Cover", "DenseClusters", "Diameter", "DistancePatterns", "DistanceTree", "GapTree", "Geometry", "Importance",
    "Join", "LargeSiteLinks", "Links", "NeighbourCounts", "PairCounts", "RobustResult", "Route", "Spanner", "Sweep",
]


def read(path: str | os.PathLike[str], **options: Any) -> Graph:
    """The graph of a file, with the command line's flags as keywords."""
    from . import frames

    graph: Graph = frames.read(path, **options)
    return graph


def limits() -> dict[str, float]:
    """The stated limits on the size of inputs and outputs."""
    return {_snake_case(name): value for name, value in _call("statedLimits").items()}


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name != "DBSCAN":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import estimator

        return estimator.DBSCAN
