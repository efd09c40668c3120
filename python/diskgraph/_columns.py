"""A data frame's columns, in the form that src/bridge/frame-table.ts takes.

It knows pandas and GeoPandas; and by their methods alone Polars, Arrow, structured arrays and mappings of arrays.
"""

from __future__ import annotations

import datetime
import json
import math
import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

#: As in src/formats/table/table.ts.
SAMPLE_ROWS = 200
#: A longer text can hold no coordinates, and where it is only compared a digest stands for its end.
LONG_TEXT = 120


class Columns:
    """The labels of a frame's columns, and a way to get each without touching the others."""

    def __init__(self, frame: Any) -> None:
        self.index: Any = None
        self.geometry: dict[str, Any] | None = None
        self.added: list[Any] = []
        self.own: Callable[[int], Any]
        if hasattr(frame, "iloc"):
            self._take_pandas(frame)
            return
        if isinstance(frame, Mapping):
            labels = list(frame)
        else:
            names = getattr(getattr(frame, "dtype", None), "names", None)
            labels = list(names or getattr(frame, "column_names", None) or getattr(frame, "columns", ()))
        self.labels, self.width = list(labels), len(labels)
        self.own = frame.column if hasattr(frame, "column_names") else lambda index: frame[labels[index]]
        lengths = {len(self.own(index)) for index in range(self.width)}
        if len(lengths) != 1:
            raise InputError("a data frame needs columns that are all of one length")
        self.rows: int = lengths.pop()
        self.heads = [self.own(index)[:SAMPLE_ROWS] for index in range(self.width)]

    def _take_pandas(self, frame: Any) -> None:
        if frame.ndim == 1:
            frame = frame.to_frame("geometry" if frame.name is None else frame.name)
        self.labels, self.rows, self.index = list(frame.columns), len(frame), frame.index
        self.width = len(self.labels)
        self.own = lambda index: frame.iloc[:, index]
        self.heads = [column for _, column in frame.iloc[:SAMPLE_ROWS].items()]
        shapes = [index for index, head in enumerate(self.heads) if head.dtype.name == "geometry"]
        if shapes:
            active = getattr(getattr(frame, "geometry", None), "name", None)
            column = next((index for index in shapes if self.labels[index] == active), shapes[0])
            crs = self.own(column).array.crs
            self.geometry = {"column": column, "crs": "" if crs is None else crs.to_json()}
        for level, name in enumerate(frame.index.names):
            if name is not None and name not in self.labels:
                self.add(name, frame.index.get_level_values(level))

    def add(self, label: Any, values: Any) -> int:
        """Adds a column after the frame's own, and returns its number, from 1."""
        self.labels.append(label)
        self.added.append(values)
        self.heads.append(getattr(values, "iloc", values)[:SAMPLE_ROWS])
        return len(self.labels)

    def fetch(self, index: int, brief: bool) -> dict[str, Any]:
        return encode(self.own(index) if index < self.width else self.added[index - self.width], brief)

    def message(self) -> dict[str, Any]:
        return {
            "header": [name_of(label) for label in self.labels],
            "rows": self.rows,
            "sampled": min(self.rows, SAMPLE_ROWS),
            "sample": [encode(head, False) for head in self.heads],
            "fetch": self.fetch,
            **({"geometry": self.geometry} if self.geometry else {}),
        }


def name_of(label: Any) -> str:
    """The levels of a label are joined as in position.x."""
    parts = label if isinstance(label, tuple) else (label,)
    return ".".join(str(part) for part in parts if str(part)).strip()


def encode(column: Any, brief: bool) -> dict[str, Any]:
    dtype = getattr(column, "dtype", getattr(column, "type", None))
    zoned = bool(getattr(dtype, "tz", None) or getattr(dtype, "time_zone", None))
    if hasattr(column, "isna") and not isinstance(dtype, np.dtype):
        array, name = getattr(column, "array", column), getattr(dtype, "name", "")
        if name == "geometry":
            shapes = [shape or b"" for shape in sys.modules["geopandas"].GeoSeries(array).to_wkb()]
            ends = np.cumsum([len(shape) for shape in shapes], dtype=float)
            return {"kind": "geometries", "bytes": b"".join(shapes), "ends": ends}
        if name == "category":
            return {"kind": "categories", "codes": array.codes.astype("i4"), "names": encode(array.categories, brief)}
        if zoned:
            return _times(np.asarray(array.tz_convert(None)), True)
        # A nullable number has a plain twin among NumPy's types.
        plain = getattr(dtype, "numpy_dtype", None)
        if plain is not None and plain.kind in "iuf":
            column = np.ma.masked_array(array.to_numpy(plain, na_value=0), np.asarray(array.isna()))
    values = np.array(column, object) if isinstance(column, (list, tuple)) else np.asarray(column)
    missing = np.ma.getmaskarray(column) if isinstance(column, np.ma.MaskedArray) else np.False_
    kind = values.dtype.kind if values.ndim == 1 else "O"
    if kind in "iu" and -(2**53) < int(values.min(initial=0)) and int(values.max(initial=0)) < 2**53:
        values, kind = values.astype(float), "f"
    if kind == "f":
        return {"kind": "numbers", "values": np.where(missing, values.dtype.type("nan"), values)}
    if kind in "Mm":
        values = np.where(missing, np.array("NaT", values.dtype), values)
        if kind == "M":
            return _times(values, zoned)
        return {"kind": "durations", "values": values / np.timedelta64(1, "s")}
    cells = np.ma.masked_array(values, missing).tolist() if missing.any() else values.tolist()
    if not set(map(type, cells)) <= {str, bool, type(None)}:
        cells = [cell if type(cell) is str else _cell(cell) for cell in cells]
    if brief:
        cells = [
            f"{cell[:20]}…{hash(cell):x}" if type(cell) is str and len(cell) > LONG_TEXT else cell for cell in cells
        ]
    return {"kind": "cells", "json": json.dumps(cells)}


def _times(values: NDArray[Any], zoned: bool) -> dict[str, Any]:
    whole, missing = values.astype("M8[s]"), np.isnat(values)
    return {
        "kind": "times",
        "seconds": np.where(missing, np.nan, whole.view("i8")),
        "nanoseconds": np.where(missing, 0, (values - whole).astype("m8[ns]").view("i8")).astype("i4"),
        "zone": "Z" if zoned else "",
    }


def _cell(value: Any) -> Any:
    """Any object as JSON. A number that a double cannot hold goes as its digits."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, (float, np.floating)):
        number = float(value if isinstance(value, float) else str(value))
        return number if math.isfinite(number) else None if math.isnan(number) else str(number)
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        return _cell(np.timedelta64(value) / np.timedelta64(1, "s"))
    if isinstance(value, (int, np.integer)):
        return int(value) if abs(int(value)) < 2**53 else str(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, bytes):
        # Well-known binary starts with its byte order.
        return value.hex() if value[:1] in (b"\0", b"\1") else value.decode(errors="replace")
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _cell(value[()])
    if isinstance(value, (list, tuple, np.ndarray)):
        return [_cell(member) for member in value]
    if isinstance(value, Mapping):
        return {str(key): _cell(member) for key, member in value.items()}
    return value.wkb_hex if hasattr(value, "wkb_hex") else str(value)
