"""One line on standard error that shows how far a long call has come, in a terminal or a notebook."""

from __future__ import annotations

import os
import sys
import time

#: Seconds before the line appears.
DELAY = 1.0


class ProgressLine:
    def __enter__(self) -> ProgressLine:
        self.start = time.monotonic()
        self.width = 0
        return self

    def show(self, stage: str, share: float) -> None:
        if time.monotonic() - self.start < DELAY or not _is_watched():
            return
        text = f"diskgraph: {stage}, {share:.0%}"
        print(f"\r{text:{self.width}}", end="", file=sys.stderr, flush=True)
        self.width = len(text)

    def __exit__(self, *error: object) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    """DISKGRAPH_PROGRESS decides, as 0 or 1. Without it, the line is shown only where a person is looking."""
    asked = os.environ.get("DISKGRAPH_PROGRESS")
    if asked:
        return asked != "0"
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__)
