"""Rewrites the engine's messages, which name the command line's flags, so that they name keywords."""

from __future__ import annotations

import re

#: The flags that take no value.
SWITCHES = {"geo", "planar", "ground", "strict", "directed", "skip_bad_rows", "no_comments", "positions_only"}
#: The words that follow a flag in a sentence, and are not its value.
PROSE = (
    "a also always and applies are as both but can cannot chooses counts does for gives goes has if in instead is it "
    "keeps links makes may means measures must names needs of on only or reads says so takes that the "
    "then to twins was which with without would copies knows left nor overrules undid wants"
).replace(" ", "|")
QUOTED = r'"(?:[^"\\]|\\.)*"'
VALUE = rf"""{QUOTED}|'[^']*'|(?!(?:{PROSE})\b(?![=<>]))[\w+](?:[^\s()]*\w)?"""
#: The user's texts are quoted, and are matched only so that they stay as they are.
FLAG = re.compile(rf"{QUOTED}|(?<![\w/.-])--(?P<name>[a-z][a-z-]*)(?: (?P<value>{VALUE})(?P<more> (?=--))?)?")


def in_keywords(message: str) -> str:
    """Turns `--decimal comma` into `decimal="comma"`, and `--skip-bad-rows` into `skip_bad_rows=True`."""
    return FLAG.sub(_keyword, message.replace('; "diskgraph FILE" helps to choose a range', ""))


def _keyword(match: re.Match[str]) -> str:
    if match["name"] is None:
        return match[0]
    name, value = match["name"].replace("-", "_"), match["value"]
    if name.removeprefix("with_") in SWITCHES:
        return f"{name}=True{match.string[match.end('name'):match.end()]}"
    if value is None:
        return f"{name}="
    is_bare = re.fullmatch(r"""["'].*|\d+(\.\d+)?|[DN]|COLUMN|NAME|UNIT""", value)
    return f"{name}=" + (value if is_bare else f'"{value}"') + (", " if match["more"] else "")
