"""The Jupyter kernel. A cell is a script, and all cells share a workspace."""
import base64
import glob
import re
import shutil
import time
import uuid
from itertools import groupby
from typing import Any, Callable, Optional

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from . import Error, Workspace, __version__
from ._library import UNDO, Channel, Status, library
from ._session import Listener, Session, encode

Message = dict[str, Any]

# In seconds. A front end drops messages that come faster than it reads them.
BETWEEN_MESSAGES, BEFORE_PROGRESS = 0.2, 1.0


class Cell(Listener):
    """Shows what a workspace says below the cell that is running."""

    def __init__(self, send: Callable[[str, Message], None]) -> None:
        super().__init__()
        self.wants_pictures = shutil.which("gnuplot") is not None  # without it, they are text
        self._send = send
        self._unsent: list[tuple[str, str]] = []  # each with the name of its stream
        self._progress = ""
        self._display: Optional[str] = None  # of the progress
        self._began = self._last_sent = 0.0

    def begin(self) -> None:
        self._began = self._last_sent = time.monotonic()
        self._display = None

    def write(self, channel: Channel, lines: str) -> None:
        if channel <= Channel.WARNING:
            self._unsent.append(("stderr" if channel == Channel.WARNING else "stdout", lines))

    def progress(self, line: Optional[str]) -> None:
        self._progress = line or ""

    def picture(self, png: bytes) -> None:
        self.flush()
        data = {"image/png": base64.b64encode(png).decode(), "text/plain": "<plot>"}
        self._send("display_data", {"data": data, "metadata": {}})

    def catch_up(self) -> None:
        if time.monotonic() - self._last_sent > BETWEEN_MESSAGES:
            self.flush()

    def flush(self) -> None:
        unsent, self._unsent = self._unsent, []
        for name, parts in groupby(unsent, key=lambda part: part[0]):
            self._send("stream", {"name": name, "text": "".join(lines for _, lines in parts)})
        self._last_sent = time.monotonic()
        if self._display or (self._progress and self._last_sent - self._began > BEFORE_PROGRESS):
            kind = "update_display_data" if self._display else "display_data"
            self._display = self._display or uuid.uuid4().hex
            self._send(kind, {"data": {"text/plain": self._progress}, "metadata": {},
                              "transient": {"display_id": self._display}})


def help_on(word: str) -> str:
    try:
        return Workspace().run(f"help {word}")
    except Error:
        return ""


class CbmKernel(Kernel):
    implementation = "cbm"
    implementation_version = __version__
    banner = f"cbm {__version__}. `help` lists the commands."
    # Octave's highlighting is the nearest: it has # for comments, and ' begins no string.
    language_info = {"name": "cbm", "version": __version__, "file_extension": ".cbm",
                     "mimetype": "text/x-cbm",
                     "codemirror_mode": "octave", "pygments_lexer": "text"}

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._is_silent = False
        self._cell = Cell(self._send)
        self._cbm = Session(self._cell, UNDO)

    def _send(self, kind: str, content: Message) -> None:
        if not self._is_silent:
            self.send_response(self.iopub_socket, kind, content)

    def _fail(self, name: str, message: str) -> Message:
        content = {"ename": name, "evalue": message.partition("\n")[0], "traceback": message.splitlines()}
        self._send("error", content)
        return {"status": "error", "execution_count": self.execution_count, **content}

    def _run(self, code: str) -> Status:
        question = re.fullmatch(r"\?+(\w+)|(\w+)\?+", code.strip())
        self._cell.begin()
        try:
            return self._cbm.run(f"help {question[1] or question[2]}" if question else code)
        finally:
            self._cell.progress(None)
            self._cell.flush()

    async def do_execute(self, code: str, silent: bool, *others: Any, **named: Any) -> Message:
        self._is_silent = silent
        try:
            status = self._run(code)
        except Error as error:
            return self._fail("Error", str(error))
        except KeyboardInterrupt:
            return self._fail("KeyboardInterrupt", "interrupted; the work that was finished is kept")
        return {"status": "ok", "execution_count": self.execution_count, "user_expressions": {},
                "payload": [{"source": "ask_exit", "keepkernel": False}] if status == Status.QUIT else []}

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        line = code[:cursor_pos].rpartition("\n")[2]
        in_string = line.count('"') % 2 == 1
        stem = re.split('"' if in_string else r"\W", line)[-1]
        start = cursor_pos - len(stem)
        words = glob.glob(glob.escape(stem) + "*") if in_string else self._cbm.complete(code[:start], stem)
        return {"status": "ok", "matches": sorted({word.rstrip() for word in words}), "cursor_start": start,
                "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *others: Any, **named: Any) -> Message:
        """Help on the last word up to the cursor that has any; for an option, on its command."""
        end = cursor_pos + len(re.split(r"\W", code[cursor_pos:])[0])
        words = re.findall(r"[^\W\d]\w*", re.split(r"[\n;{]", code[:end])[-1])
        if words and re.search(rf"(?m)^    {words[-1]}  ", help_on(words[0])):
            words = words[:1]
        text = next(filter(None, map(help_on, reversed(words))), "")
        return {"status": "ok", "found": bool(text), "data": {"text/plain": text} if text else {},
                "metadata": {}}

    async def do_is_complete(self, code: str) -> Message:
        if library.cbm_needs_more(encode(code)):
            return {"status": "incomplete", "indent": "    "}
        return {"status": "complete"}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=CbmKernel)
