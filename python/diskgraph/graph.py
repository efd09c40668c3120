"""A graph that the engine holds, with each function of the library as a method."""

from __future__ import annotations

from ._engine import Held


class Graph:
    """Sites, numbered from 0 in input order, and their links. It never changes."""

    def __init__(self, held: Held) -> None:
        self._held = held
        self.size: int = held.facts["size"]
        self.model: str = held.facts["model"]
        self.directed: bool = held.facts["directed"]
