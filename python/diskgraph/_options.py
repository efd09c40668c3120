"""Python's names for the library's options."""

from __future__ import annotations

import re
from typing import Any


def options_of(**options: Any) -> dict[str, Any]:
    """Keywords in snake case as the library's options, without those that are None."""
    return {camel_case(name): value for name, value in options.items() if value is not None}


def camel_case(name: str) -> str:
    return re.sub(r"_([a-z])", lambda match: match[1].upper(), name.rstrip("_"))


def snake_case(name: str) -> str:
    return re.sub(r"[A-Z]", lambda match: "_" + match[0].lower(), name)
