"""The spatial join: which sites of another set each site links to, and which of those is nearest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from numpy.typing import ArrayLike

from ._engine import WARN, call, stream
from ._inputs import Distance, Duration, given, is_frame, setting_of, shapes_of, sites_of, space_of
from ._options import options_of
from .builders import refuse_columns
from .errors import InputError, OptionError, UnsupportedError
from .results import Join, Links


def join(
    sites: Any, others: Any, range: Distance | None = None, *, gap: Distance | None = None,
    radii: ArrayLike | None = None, with_radii: ArrayLike | None = None, groups: Any = None, with_groups: Any = None,
    between: Any = None, with_between: Any = None, times: Any = None, with_times: Any = None,
    within: Duration | None = None, box: ArrayLike | None = None, periodic: ArrayLike | None = None,
    geo: bool | None = None, sphere_radius: Distance | None = None, **columns: Any,
) -> Join:
    """For each site, how many of the others it links to, and the nearest of those.

    Each side is points or shapes, or both are data frames. With no range, gap or radii, the nearest is at any distance.
    The keywords are those of `disk_graph`, and those that start with `with_` describe the others.
    """
    options = given(
        range=range, gap=gap, radii=radii, with_radii=with_radii, groups=groups, with_groups=with_groups,
        between=between, with_between=with_between, times=times, with_times=with_times, within=within, box=box,
        periodic=periodic, geo=geo, sphere_radius=sphere_radius,
    )
    if is_frame(sites) or is_frame(others):
        from . import frames

        joined: Join = frames.join_frames(sites, others, {**options, **columns})
        return joined
    refuse_columns("join", columns)
    return Join._of(call("join", *_arguments(sites, others, options)))


def join_batches(
    sites: Any, others: Any, range: Distance | None = None, *, gap: Distance | None = None,
    radii: ArrayLike | None = None, with_radii: ArrayLike | None = None, groups: Any = None, with_groups: Any = None,
    between: Any = None, with_between: Any = None, times: Any = None, with_times: Any = None,
    within: Duration | None = None, box: ArrayLike | None = None, periodic: ArrayLike | None = None,
    geo: bool | None = None, sphere_radius: Distance | None = None,
) -> Iterator[Links]:
    """Every pair that `join` counts, in bounded memory, sorted by source and then target."""
    if is_frame(sites) or is_frame(others):
        raise UnsupportedError("join_batches takes arrays or lists of shapes: pass frame[['x', 'y']].to_numpy()")
    options = given(
        range=range, gap=gap, radii=radii, with_radii=with_radii, groups=groups, with_groups=with_groups,
        between=between, with_between=with_between, times=times, with_times=with_times, within=within, box=box,
        periodic=periodic, geo=geo, sphere_radius=sphere_radius,
    )
    return map(Links._of, stream("joinBatches", *_arguments(sites, others, options)))


def _arguments(sites: Any, others: Any, options: dict[str, Any]) -> tuple[Any, ...]:
    geo = bool(options.pop("geo", False)) or "sphere_radius" in options
    first, second = _side(sites, geo, options.pop("radii", None)), _side(others, geo, options.pop("with_radii", None))
    if ("z" in first) != ("z" in second):
        raise InputError("one side has three coordinates, and the other two: give both the same number")
    space = space_of(setting_of(options, geo), 3 if "z" in first else 2)
    return first, second, options_of(**space, geo=geo or None, on_warning=WARN)


def _side(data: Any, geo: bool, radii: Any) -> dict[str, Any]:
    data = list(data) if isinstance(data, Iterator) else data
    polygons = shapes_of(data)
    if polygons is not None and radii is not None:
        raise OptionError("polygons and lines have no radii: pass gap=, the distance from edge to edge")
    return sites_of(data, geo, r=radii) if polygons is None else {"polygons": polygons}
