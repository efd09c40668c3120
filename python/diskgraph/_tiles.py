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
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import LimitError

Columns = list[NDArray[np.float64]]
Rows = NDArray[np.intp]

#: What a site is to a tile: deep inside it, its own but perhaps in another's halo, or in its halo.
INNER, SHARED, HALO = 0, 1, 2

#: A cut is not made if one of its sides, with its halo, would still load this share of the sites.
USELESS = 0.9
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

    def near(self, values: NDArray[np.float64], axis: int, low: float, high: float) -> NDArray[np.bool_]:
        """Which values are in an interval, or in its halo."""
        period = self.periods[axis]
        if period < math.inf:
            low, high = max(low, 0), min(high, period)
        low, high = low - self.margin(axis, low), high + self.margin(axis, high)
        found: NDArray[np.bool_] = (values >= low) & (values <= high)
        if period < math.inf:
            found |= (values >= low + period) | (values <= high - period)
        return found


@dataclass
class Region:
    """A node of the k-d tree whose leaves are the tiles. It owns the positions from `low` up to, but without, `high`."""

    low: tuple[float, ...]
    high: tuple[float, ...]
    axis: int = 0
    halves: tuple[Region, ...] = ()
    tile: int = -1

    def cut(self, axis: int, level: float) -> tuple[Region, Region]:
        def moved(bounds: tuple[float, ...]) -> tuple[float, ...]:
            return (*bounds[:axis], level, *bounds[axis + 1:])

        return Region(self.low, moved(self.high)), Region(moved(self.low), self.high)


class Tiling:
    def __init__(self, space: Space, sample: NDArray[Any], size: int, sites_per_tile: int) -> None:
        """Plans the tiles for `size` sites from a random sample of them."""
        self.space = space
        positions = space.positions(sample)
        self.root = Region((-math.inf,) * len(positions), (math.inf,) * len(positions))
        #: For each tile, about how many sites it loads.
        self.loads: list[float] = []
        everyone = np.arange(len(sample))
        self._divide(self.root, positions, everyone, everyone, size / max(1, len(sample)), sites_per_tile)
        heaviest, copies = max(self.loads), sum(self.loads) / max(1, size)
        uncut = len(self.loads) == 1 and size > 2 * sites_per_tile
        if uncut or copies > MOST_COPIES or heaviest > max(MOST_OVERLOAD * sites_per_tile, HARMLESS):
            raise LimitError(
                f"the range is so long for these sites that halos swamp the tiles: a tile of {sites_per_tile:,} sites "
                f"would have to load about {heaviest:,.0f}, to see all that is in range of its own. "
                "Use a shorter range, or a larger sites_per_tile"
            )

    def _divide(self, region: Region, positions: Columns, own: Rows, loaded: Rows, weight: float, most: int) -> None:
        """Makes the cut that leaves the lightest halves, and then divides those. `weight` is sites per sampled site."""
        tiles = math.ceil(len(own) * weight / most - 1e-9)
        least, best = USELESS * len(loaded), None
        # A cut to one side serves where the even one would go through a crowd.
        shares = ((tiles // 2) / tiles, 0.2, 0.8) if tiles > 1 and len(own) > 1 else ()
        for share, (axis, values) in itertools.product(shares, enumerate(positions)):
            level = _level_between(values[own], share)
            halves = region.cut(axis, level)
            loads = [loaded[self.space.near(values[loaded], axis, half.low[axis], half.high[axis])] for half in halves]
            if max(map(len, loads)) < least:
                least, best = max(map(len, loads)), (axis, level, halves, loads)
        if best is None:
            region.tile = len(self.loads)
            self.loads.append(len(loaded) * weight)
            return
        region.axis, level, region.halves, loads = best
        below = positions[region.axis][own] < level
        for half, mine, load in zip(region.halves, (own[below], own[~below]), loads):
            self._divide(half, positions, mine, load, weight, most)

    def deal(self, points: NDArray[Any]) -> Iterator[tuple[int, Rows, NDArray[np.uint8]]]:
        """For each tile that needs any of these sites: its number, their rows in increasing order, and their roles."""
        positions = self.space.positions(points)
        waiting = [(self.root, np.arange(len(points)), positions)]
        while waiting:
            region, rows, positions = waiting.pop()
            if not region.halves and len(rows) > 0:
                yield region.tile, rows, self._roles(region, positions)
            for half in region.halves if len(rows) > 0 else ():
                axis = region.axis
                kept = np.flatnonzero(self.space.near(positions[axis], axis, half.low[axis], half.high[axis]))
                waiting.append((half, rows.take(kept), [values.take(kept) for values in positions]))

    def _roles(self, region: Region, positions: Columns) -> NDArray[np.uint8]:
        outside = np.zeros(len(positions[0]), dtype=bool)
        shared = outside.copy()
        for axis, (values, low, high) in enumerate(zip(positions, region.low, region.high)):
            outside |= (values < low) | (values >= high)
            if low > -math.inf:
                shared |= self.space.near(values, axis, -math.inf, low)
            if high < math.inf:
                shared |= self.space.near(values, axis, high, math.inf)
        # A site outside is among the shared too, so the sum is its role.
        return shared.view(np.uint8) + outside.view(np.uint8)


def _level_between(values: NDArray[np.float64], share: float) -> float:
    """The level that has as nearly as possible this share of the values below it, however many are equal."""
    distinct, counts = np.unique(values, return_counts=True)
    if len(distinct) == 1:
        return float(distinct[0])
    last = int(np.argmin(np.abs(np.cumsum(counts[:-1]) - share * len(values))))
    return float(max(distinct[last] / 2 + distinct[last + 1] / 2, np.nextafter(distinct[last], np.inf)))
