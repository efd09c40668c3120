"""The engine: one Node child for each Python process, which answers one call at a time.

A call that is interrupted ends the child, and a forked process has none. So every object that the engine holds
remembers the call that made it, and makes itself again in the next child when it is needed.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import re
import subprocess
import sys
import tempfile
import threading
import warnings
import weakref
from collections.abc import Callable, Iterator
from typing import IO, Any, cast

from . import _wire, errors
from ._node import ADVICE, find_node, find_script
from ._options import snake_case
from ._progress import ProgressLine
from ._wire import Marked

#: Passed as an option, these stand for the library's `onWarning`; and for `onProgress`, under a stage's name.
WARN = Marked("warn")
SEARCHING = Marked("progress", "Searching")


class Held:
    """A graph, an oracle or a generator that stays in the engine, and is freed with this object."""

    def __init__(self, engine: Engine, kind: str, facts: dict[str, Any]) -> None:
        self.engine: Engine | None = engine
        self.kind = kind
        self.handle: int = facts.pop("handle")
        self.facts = facts
        #: The name and the arguments of a call whose result is this object again. Its arrays must never change.
        self.recipe: tuple[str, tuple[Any, ...]] | None = None

    def handle_in(self, engine: Engine) -> int:
        if self.engine is not engine:
            if self.recipe is None:
                raise errors.EngineError(f"the engine that held this {self.kind} has ended: make it again")
            again = engine.call(*self.recipe, quiet=True)
            self.engine, self.handle, again.engine = engine, again.handle, None
        return self.handle

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "engine": None}

    def __del__(self) -> None:
        if self.engine is not None:
            self.engine.free(self.handle)


class Engine:
    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile()
        # In a group of its own, the child does not get the terminal's Ctrl-C while it is idle.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
        command = [find_node(), "--expose-gc", find_script(), str(os.getpid())]
        pipe = subprocess.PIPE
        try:
            self.child = subprocess.Popen(command, bufsize=0, stdin=pipe, stdout=pipe, stderr=self.log, **apart)
        except OSError as error:
            raise errors.EngineError(f"{command[0]} could not be started ({error.strerror}): {ADVICE}") from None
        self.requests = cast(IO[bytes], self.child.stdin)
        self.answers = cast(IO[bytes], self.child.stdout)
        if sys.platform == "linux":
            import fcntl

            for end in (self.requests, self.answers):
                with contextlib.suppress(OSError):
                    fcntl.fcntl(end, fcntl.F_SETPIPE_SZ, 2**20)
        self.open = True
        self.has_answered = False
        self.calling = False
        #: False while a message is under way. If it stays so, the pipes hold a part of one, and cannot be used again.
        self.in_step = True
        self.busy = threading.Lock()
        self.unused: list[int] = []
        #: The user's functions that the engine may ask, by their ids. A graph's recipe keeps its own alive.
        self.functions: weakref.WeakValueDictionary[int, Callable[..., Any]] = weakref.WeakValueDictionary()

    def call(self, name: str, args: tuple[Any, ...], quiet: bool = False) -> Any:
        if self.calling:
            raise errors.EngineError("diskgraph cannot be called from a function that it is calling")
        # Encoding comes first, as it may have to make graphs again.
        request = _wire.encode({"free": [], "call": name, "args": args}, self.mark)
        doubts: list[str] = []
        with self.busy:
            try:
                if not self.in_step:
                    raise _wire.Closed
                self.calling, self.in_step = True, False
                _wire.write(self.requests, request)
                answer = self.await_answer(doubts)
                self.in_step = True
            except _wire.Closed:
                raise self.cause_of_death() from None
            except BaseException:
                self.close()
                raise
            finally:
                self.calling = False
        self.flush()
        for doubt in [] if quiet else doubts:
            warnings.warn(_in_python(doubt), errors.DiskGraphWarning, stacklevel=_callers_level())
        if "error" in answer:
            raise _error_of(answer["error"])
        return answer["result"]

    def await_answer(self, doubts: list[str]) -> dict[str, Any]:
        with ProgressLine() as line:
            while True:
                message: dict[str, Any] = _wire.read(self.answers, lambda item: Held(self, item.kind, item.value))
                self.has_answered = True
                if "progress" in message:
                    line.show(*message["progress"])
                elif "warning" in message:
                    doubts.append(message["warning"])
                elif "ask" in message:
                    function, args = message["ask"]
                    _wire.write(self.requests, _wire.encode(self.functions[function](*args), self.mark))
                else:
                    return message

    def mark(self, item: Any) -> Marked:
        held = getattr(item, "_held", item)
        if isinstance(held, Held):
            return Marked("handle", held.handle_in(self))
        if not callable(item):
            raise errors.OptionError(f"a {type(item).__name__} cannot be used here: pass numbers, text or arrays")
        self.functions[id(item)] = item
        return Marked("function", id(item))

    def free(self, handle: int) -> None:
        self.unused.append(handle)
        self.flush()

    def flush(self) -> None:
        """Frees what is unused. The collector may call this at any time, so during a call it leaves that for later."""
        if not (self.open and self.unused and self.busy.acquire(blocking=False)):
            return
        try:
            # Another thread may be adding to the list.
            handles = [self.unused.pop() for _ in range(len(self.unused))]
            if self.in_step:
                self.in_step = False
                with contextlib.suppress(_wire.Closed):
                    _wire.write(self.requests, _wire.encode({"free": handles}, self.mark))
                    self.in_step = True
        finally:
            self.busy.release()

    def cause_of_death(self) -> Exception:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.child.wait(2)
        if not self.open:
            return errors.EngineError("the engine has been closed; the next call starts another")
        self.log.seek(0)
        log = self.log.read().decode(errors="replace").strip()
        status = self.child.returncode
        self.close()
        if "out of memory" in log or "allocation failed" in log:
            return errors.EngineError("the engine ran out of memory: try fewer sites, or diskgraph.dask")
        if status == -9:
            return errors.EngineError("the engine was killed, perhaps for want of memory; the next call starts another")
        advice = "the next call starts another" if self.has_answered else f"if Node is too old, {ADVICE}"
        return errors.EngineError(f"the engine ended with status {status}; {advice}\n{log[-1000:]}".strip())

    def close(self) -> None:
        if self.open:
            self.child.kill()
            self.child.wait()
            self.disown()

    def disown(self) -> None:
        """Lets go of the child without ending it, as a forked process must."""
        self.open = False
        self.child.returncode = self.child.returncode or 0
        for file in (self.requests, self.answers, self.log):
            file.close()


_current: Engine | None = None
_turn = threading.RLock()


def call(name: str, *args: Any) -> Any:
    """Calls a function of src/bridge/calls.ts. Threads take turns."""
    global _current
    with _turn:
        if _current is not None and _current.open and not _current.calling:
            with _current.busy:
                if not _current.in_step or _current.child.poll() is not None:
                    _current.close()
        if _current is None or not _current.open:
            _current = Engine()
        return _current.call(name, args)


def hold(name: str, *args: Any) -> Held:
    """Makes a graph or an oracle, which can make itself again. Nobody may change the arrays among `args` afterwards."""
    held: Held = call(name, *args)
    held.recipe = (name, args)
    return held


def stream(name: str, *args: Any) -> Iterator[Any]:
    """The values of one of the library's generators. It cannot go on in another engine."""
    generator = call(name, *args)
    while not (step := call("invoke", generator, "next"))["done"]:
        yield step["value"]


#: The library's names that its messages mention.
_NAMES = re.compile(
    r"(?<![\w/.])(min(Sites|Radius)|max(Hops|Length|Bytes|Radius)|halfDistance|clusterSize|sphereRadius|linkBatches"
    r"|with(Groups|Times|Between)|(disk|transmission|shape|explicit)Graph|connecting(Range|Gap|Tree|GapTree)"
    r"|(diameter|eccentricities|importance|distanceOracle)Async|distanceOracle|bfsTree)\b"
)


def _in_python(message: str) -> str:
    return _NAMES.sub(lambda match: snake_case(match[0].removesuffix("Async")), message)


def _error_of(error: dict[str, Any]) -> Exception:
    made: Exception = getattr(errors, error["name"], MemoryError)(_in_python(error["message"]))
    if isinstance(made, errors.InputError):
        made.site, made.column, made.problem = error.get("site"), error.get("column"), error.get("problem")
    return made


def _callers_level() -> int:
    """The `stacklevel` of the first frame outside this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


@atexit.register
def _close() -> None:
    if _current is not None:
        _current.close()


def _forget() -> None:
    global _current, _turn
    if _current is not None:
        _current.disown()
    _current, _turn = None, threading.RLock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget)
