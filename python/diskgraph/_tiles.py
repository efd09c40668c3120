"""Cuts space into tiles that hold about equally many sites, and says which sites each tile needs.

Each site has one *owner*, the tile that it lies in. A tile also loads its *halo*: the other sites that are close
enough to matter to its own. Nothing here decides a link. Positions are rounded, so a halo is a little wider than it
need be, and the engine gets the sites as they were given.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _engine
from .errors import LimitError

Columns = list[NDArray[np.float64]]
Rows = NDArray[np.intp]
Interval = tuple[float, float]
EVERYWHERE = (-math.inf, math.inf)

#: What a site is to a tile: its own and no other's, its own but in another's halo, or in its halo.
INNER, SHARED, HALO = 0, 1, 2

#: A cut is not made if one of its sides, with its halo, would still load this share of the sites.
USELESS = 0.97
#: A job is refused if it would load each site more often than this on average, or a tile so many times its size.
MOST_COPIES = 12
MOST_OVERLOAD = 8
#: No tile of fewer sites than this is refused for its size.
HARMLESS = 4_000_000


@dataclass(frozen=True)
class Space:
    """Where tiles are cut: among the coordinates, wrapped into any box; or on the sphere, among unit vectors."""

    geo: bool
    #: For each axis, infinite where it is open.
    periods: tuple[float, ...]
    #: The width of a halo; and a bound on the relative error of a position, given the type that it is stored in.
    width: float
    rounding: float
    #: For each axis, the size of the numbers that a position is worked out from, where that may be more than its own.
    magnitudes: tuple[float, ...]

    def positions(self, points: NDArray[Any]) -> Columns:
        columns = [np.ascontiguousarray(column, dtype=np.float64) for column in points.T]
        if not self.geo:
            return [values % period if period < math.inf else values for values, period in zip(columns, self.periods)]
        lon, lat = np.radians(columns)
        return [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]

    def margin(self, axis: int, level: float) -> float:
        """How far from a cut at this level a site can be, and matter to the other side."""
        size = self.width + self.magnitudes[axis] + (abs(level) if math.isfinite(level) else 0)
        return self.width + 16 * self.rounding * size + 1e-320

    def with_halo(self, axis: int, interval: Interval) -> Interval:
        low, high = interval
        if self.periods[axis] < math.inf:
            low, high = max(low, 0), min(high, self.periods[axis])
        return low - self.margin(axis, low), high + self.margin(axis, high)

    def holds(self, axis: int, interval: Interval, values: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Which values are in an interval, or in one of its periodic images."""
        (low, high), period = interval, self.periods[axis]
        found: NDArray[np.bool_] = (values >= low) & (values <= high)
        return found | (values >= low + period) | (values <= high - period)


class Node(NamedTuple):
    """A node of the k-d tree whose leaves are the tiles. src/bridge/tiles.ts describes its fields, as columns."""

    axis: int
    level: float
    high: int
    needs: Interval


class Tiling:
    def __init__(self, space: Space, sample: NDArray[Any], size: int, sites_per_tile: int) -> None:
        """Plans the tiles for `size` sites from a random sample of them."""
        self.space = space
        self.nodes: list[Node] = []
        #: For each tile, about how many sites it loads.
        self.loads: list[float] = []
        positions, everyone = space.positions(sample), np.arange(len(sample))
        self.weight, self.most = size / max(1, len(sample)), sites_per_tile
        self._divide(positions, [EVERYWHERE] * len(positions), EVERYWHERE, everyone, everyone)
        heaviest, copies = max(self.loads), sum(self.loads) / max(1, size)
        uncut = len(self.loads) == 1 and size > 2 * sites_per_tile
        if uncut or copies > MOST_COPIES or heaviest > max(MOST_OVERLOAD * sites_per_tile, HARMLESS):
            raise LimitError(
                f"the range is so long for these sites that halos swamp the tiles: a tile of {sites_per_tile:,} sites "
                f"would have to load about {heaviest:,.0f}, to see all that is in range of its own. "
                "Use a shorter range, or a larger sites_per_tile"
            )

    def _divide(self, positions: Columns, region: list[Interval], needs: Interval, own: Rows, loaded: Rows) -> None:
        """Makes the cut that leaves the lightest halves, and then divides those. The rows are those of the sample."""
        space, node = self.space, len(self.nodes)
        self.nodes.append(Node(0, 0.0, ~len(self.loads), needs))
        tiles = math.ceil(len(own) * self.weight / self.most - 1e-9)
        least, best = USELESS * len(loaded), None
        # The other shares serve where the even cut would go through a crowd.
        shares = ((tiles // 2) / tiles, 0.5, 0.2, 0.8) if tiles > 1 and len(own) > 1 else ()
        for share, (axis, values) in itertools.product(shares, enumerate(positions)):
            if best is not None and axis == 0:
                break
            level = _level_between(values[own], share)
            halves = [(region[axis][0], level), (level, region[axis][1])]
            loads = [loaded[space.holds(axis, space.with_halo(axis, half), values[loaded])] for half in halves]
            if max(map(len, loads)) < least:
                least, best = max(map(len, loads)), (axis, level, halves, loads)
        if best is None:
            self.loads.append(len(loaded) * self.weight)
            return
        axis, level, halves, loads = best
        below = positions[axis][own] < level
        for half, mine, load in zip(halves, (own[below], own[~below]), loads):
            self.nodes[node] = Node(axis, level, len(self.nodes), needs)
            self._divide(positions, [*region[:axis], half, *region[axis + 1:]], space.with_halo(axis, half), mine, load)

    def deal(self, points: NDArray[Any]) -> Iterator[tuple[int, NDArray[np.int32], NDArray[np.uint8]]]:
        """For each tile that needs any of these sites: its number, their rows in increasing order, and their roles."""
        axis, level, high, needs = map(np.array, zip(*self.nodes))
        tree = {"axis": axis.astype("i4"), "level": level, "high": high.astype("i4"), "periods": self.space.periods}
        tree["from"], tree["to"] = needs.T
        dealt = _engine.call("dealSites", self.space.positions(points), tree)
        for tile, (start, end) in enumerate(itertools.pairwise(dealt["offsets"].tolist())):
            if start < end:
                yield tile, dealt["rows"][start:end].copy(), dealt["roles"][start:end].copy()


def _level_between(values: NDArray[np.float64], share: float) -> float:
    """The level that has as nearly as possible this share of the values below it, however many are equal."""
    distinct, counts = np.unique(values, return_counts=True)
    if len(distinct) == 1:
        return float(distinct[0])
    last = int(np.argmin(np.abs(np.cumsum(counts[:-1]) - share * len(values))))
    return float(max(distinct[last] / 2 + distinct[last + 1] / 2, np.nextafter(distinct[last], np.inf)))
