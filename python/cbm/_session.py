"""One workspace of the library, whose calls can be interrupted and raise its errors."""
import ctypes
import queue
import sys
import threading
import warnings
import weakref
from typing import Any, Callable, NoReturn, Optional

from . import _library
from ._library import Array, Channel, Status, Topic, decode, library

# Python handles a signal only between its own instructions, so a waiting thread wakes this often.
PATIENCE = 0.05
# So few points are sampled sooner than a thread starts.
FEW_POINTS = 1000


class Error(Exception):
    """A fault in a text, or work that failed. The message has the place, the cause and a hint."""

    __module__ = "cbm"


class Warning(UserWarning):
    """What the program would print as a warning, such as that a budget has cut the list."""

    __module__ = "cbm"


class Listener:
    """Hears a workspace, on the thread that called it."""

    wants_pictures = False

    def __init__(self) -> None:
        self.results: list[str] = []
        self.warnings: list[str] = []

    def write(self, channel: Channel, lines: str) -> None:
        if channel <= Channel.NOTE:
            self.results.append(lines)
        elif channel == Channel.WARNING:
            self.warnings.append(lines)

    def progress(self, line: Optional[str]) -> None:
        """None once the long work is over."""

    def picture(self, png: bytes) -> None:
        """Only if it wants pictures."""

    def catch_up(self) -> None:
        """Time has passed, or something has been said."""

    def raise_warnings(self) -> None:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        heard, self.warnings = self.warnings, []
        for lines in heard:
            warnings.warn(" ".join(lines.removeprefix("warning: ").split()), Warning, stacklevel=level)


def encode(text: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {type(text).__name__}")
    if "\0" in text:
        raise Error("the text has a null character")
    return text.encode(errors="surrogateescape")


class State:
    """The definitions and results of one moment, for as long as this object lives."""

    def __init__(self, pointer: int) -> None:
        self.pointer = pointer


def close(handle: int, states: dict[int, "weakref.ref[State]"]) -> None:
    for pointer in states:
        library.cbm_forget(pointer)
    library.cbm_close(handle)


class Session:
    def __init__(self, listener: Listener, flags: int = 0) -> None:
        self.listener = listener
        self.lock = threading.RLock()
        self._events: queue.SimpleQueue[Optional[Callable[[], None]]] = queue.SimpleQueue()
        put = self._events.put

        def write(_: int, channel: int, lines: bytes) -> None:
            put(lambda: listener.write(Channel(channel), decode(lines)))

        def progress(_: int, line: Optional[bytes]) -> None:
            put(lambda: listener.progress(None if line is None else decode(line)))

        def picture(_: int, address: int, length: int) -> None:
            png = ctypes.string_at(address, length)
            put(lambda: listener.picture(png))

        self._host = _library.Host(ctypes.sizeof(_library.Host), None, _library.Write(write),
                                   _library.Progress(progress))
        if listener.wants_pictures:
            self._host.picture = _library.Picture(picture)
        self._handle: int = library.cbm_open(self._host)
        self._states: dict[int, weakref.ref[State]] = {}
        weakref.finalize(self, close, self._handle, self._states).atexit = False
        self.set_flags(flags)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a workspace and its solutions cannot be pickled: send their arrays, or save it")

    def set_flags(self, flags: int) -> None:
        library.cbm_set_flags(self._handle, flags)

    def _on_a_thread(self, work: Callable[[], Any]) -> Any:
        """This thread stays in Python, to pass on what is said and to notice Ctrl-C."""
        outcome: list[Any] = []
        failure: Optional[BaseException] = None

        def worker() -> None:
            try:
                outcome.append(work())
            finally:
                self._events.put(None)

        thread = threading.Thread(target=worker, daemon=True)
        while True:
            try:
                if failure:  # again and again, since the call may not have begun
                    library.cbm_interrupt(self._handle)
                elif thread.ident is None:
                    thread.start()
                event = self._events.get(timeout=PATIENCE)
                if event is None:
                    break
                event()
                self.listener.catch_up()
            except queue.Empty:
                self.listener.catch_up()
                if not thread.is_alive():
                    break
            except BaseException as error:
                failure = failure or error
        if thread.is_alive():
            thread.join()
        if failure:
            raise failure
        return outcome[0]

    def _call(self, work: Callable[[], Any], state: Optional[State] = None, is_short: bool = False) -> Any:
        """`work` returns None if it failed."""
        def in_state() -> Any:
            if state is None:
                return work()
            library.cbm_swap(self._handle, state.pointer)
            try:
                return work()
            finally:
                library.cbm_swap(self._handle, state.pointer)

        with self.lock:
            answer = in_state() if is_short else self._on_a_thread(in_state)
            message = decode(library.cbm_error(self._handle))
            self.listener.raise_warnings()
        if answer is None:
            raise Error(message.rstrip())
        return answer

    def _ask(self, function: Any, *arguments: Any, state: Optional[State], is_short: bool = False) -> Any:
        def work() -> Any:
            value = function(self._handle, *arguments)
            return value.contents.copy() if value else None

        return self._call(work, state, is_short)

    def run(self, statements: str, state: Optional[State] = None, holds: bool = False) -> Status:
        encoded = encode(statements)

        def work() -> Optional[Status]:
            status = Status((library.cbm_hold if holds else library.cbm_run)(self._handle, encoded))
            return status if status in (Status.OK, Status.QUIT) else None

        return Status(self._call(work, state))

    def printed_by(self, statements: str, state: Optional[State] = None) -> str:
        with self.lock:
            self.listener.results.clear()
            self.run(statements, state)
            return "".join(self.listener.results)

    def release(self) -> Any:
        return self._ask(library.cbm_release, state=None, is_short=True)

    def evaluate(self, expression: str, state: Optional[State] = None, solution: int = 0) -> Any:
        return self._ask(library.cbm_evaluate, encode(expression), solution, state=state)

    def sample(self, expression: str, points: Array, state: State, solution: int) -> Any:
        """The points are a contiguous array with a row for each."""
        return self._ask(library.cbm_sample, encode(expression), solution, len(points), points.ctypes.data,
                         state=state, is_short=len(points) <= FEW_POINTS)

    def describe(self, topic: Topic, state: Optional[State] = None, solution: int = 0) -> Any:
        return self._ask(library.cbm_describe, topic, solution, state=state)

    def complete(self, before: str, stem: str) -> Any:
        return self._ask(library.cbm_complete, encode(before), encode(stem), state=None)

    def remember(self) -> State:
        """Earlier ones are freed here, since the garbage collector may run during a call."""
        with self.lock:
            for pointer in [pointer for pointer, state in self._states.items() if state() is None]:
                del self._states[pointer]
                library.cbm_forget(pointer)
            state = State(library.cbm_remember(self._handle))
            self._states[state.pointer] = weakref.ref(state)
            return state
