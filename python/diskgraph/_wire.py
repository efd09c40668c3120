"""The messages to and from the engine. src/bridge/wire.ts is the other end, and describes their form."""

from __future__ import annotations

import errno
import json
import math
from collections.abc import Callable, Mapping
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

#: The types that the engine takes as they are. Any other number goes as a double.
CODES = ("f8", "f4", "f2", "i4", "u1")


class Closed(Exception):
    """The other end of a pipe has gone."""


class Marked(NamedTuple):
    """A value that JSON cannot hold, and that the engine knows by its kind."""

    kind: str
    value: Any = None


def encode(body: Any, mark: Callable[[Any], Marked]) -> list[Any]:
    """The buffers of a message. `mark` stands in for any object that is not plain data."""
    arrays: list[NDArray[Any]] = []

    def plain(item: Any) -> Any:
        if item is None or isinstance(item, (str, bool, int)):
            return item
        if isinstance(item, float):
            return item if math.isfinite(item) else {"$": "number", "value": json.dumps(item)}
        if isinstance(item, Marked):
            return {"$": item.kind, "value": item.value}
        if isinstance(item, (np.float32, np.float16)):
            return plain(float(str(item)))
        if isinstance(item, np.generic):
            return plain(float(item) if isinstance(item, np.floating) else item.item())
        if isinstance(item, bytes):
            return plain(np.frombuffer(item, np.uint8))
        if isinstance(item, np.ndarray):
            if item.ndim != 1:
                return plain(item[()] if item.ndim == 0 else list(item))
            arrays.append(column_of(item))
            return {"$": "array", "value": len(arrays) - 1}
        if isinstance(item, Mapping):
            return {key: plain(member) for key, member in item.items()}
        if isinstance(item, (list, tuple, range)):
            return [plain(member) for member in item]
        return plain(np.asarray(item) if hasattr(item, "__array__") else mark(item))

    tree = plain(body)
    header = json.dumps([[[array.dtype.str[1:], len(array)] for array in arrays], tree]).encode()
    return [len(header).to_bytes(4, "little") + header, *(array.view(np.uint8).data for array in arrays)]


def column_of(array: NDArray[Any]) -> NDArray[Any]:
    """A contiguous array in this machine's byte order, of a type that the engine takes."""
    code = array.dtype.str[1:]
    if array.dtype.kind not in "fiubO":
        raise InputError(f"an array of {array.dtype} cannot be used here: pass real numbers")
    try:
        return np.ascontiguousarray(array, dtype=code if code in CODES else "f8")
    except (TypeError, ValueError) as error:
        raise InputError(f"an array holds a value that is not a number ({error}): give every site one") from None


def write(pipe: IO[bytes], buffers: list[Any]) -> None:
    """Writes to an unbuffered pipe, which may take only a part at a time."""
    for buffer in buffers:
        left = memoryview(buffer)
        while left:
            try:
                left = left[pipe.write(left):]
            except (OSError, ValueError) as error:
                # Windows reports a broken pipe as EINVAL. What a signal's handler raises has no number.
                if pipe.closed or getattr(error, "errno", None) in (errno.EPIPE, errno.EINVAL):
                    raise Closed from None
                raise


def read(pipe: IO[bytes], resolve: Callable[[Marked], Any]) -> Any:
    """Waits for a message. It raises Closed if the engine has gone."""
    length = int.from_bytes(_fill(pipe, bytearray(4)), "little")
    layouts, body = json.loads(_fill(pipe, bytearray(length)))
    arrays = [np.empty(size, code) for code, size in layouts]
    for array in arrays:
        _fill(pipe, array.view(np.uint8).data)

    def revive(item: Any) -> Any:
        if isinstance(item, list):
            return [revive(member) for member in item]
        if not isinstance(item, dict):
            return item
        if "$" not in item:
            return {key: revive(member) for key, member in item.items()}
        kind, value = item["$"], item["value"]
        return arrays[value] if kind == "array" else float(value) if kind == "number" else resolve(Marked(kind, value))

    return revive(body)


def _fill(pipe: Any, buffer: Any) -> Any:
    left = memoryview(buffer)
    while left:
        count = pipe.readinto(left)
        if not count:
            raise Closed
        left = left[count:]
    return buffer
