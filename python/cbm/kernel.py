"""The Jupyter kernel. A cell is a script, and all cells share a workspace."""
import base64
import re
import shutil
import uuid
from typing import Any, Callable, Optional

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from . import Error, Workspace, __version__
from ._library import UNDO, Channel, Status, library
from ._session import Listener, Session, encode

Message = dict[str, Any]


class Cell(Listener):
    """Shows what a workspace says below the cell that is running."""

    def __init__(self, send: Callable[[str, Message], None]) -> None:
        super().__init__()
        self.wants_pictures = shutil.which("gnuplot") is not None  # without it, they are text
        self._send = send
        self._progress: Optional[str] = None  # the name of its display

    def write(self, channel: Channel, lines: str) -> None:
        if channel <= Channel.WARNING:
            self._send("stream",
                       {"name": "stderr" if channel == Channel.WARNING else "stdout", "text": lines})

    def progress(self, line: Optional[str]) -> None:
        if line is None and self._progress is None:
            return
        name = self._progress or uuid.uuid4().hex
        self._send("update_display_data" if self._progress else "display_data",
                   {"data": {"text/plain": line} if line else {}, "metadata": {},
                    "transient": {"display_id": name}})
        self._progress = None if line is None else name

    def picture(self, png: bytes) -> None:
        self._send("display_data",
                   {"data": {"image/png": base64.b64encode(png).decode(), "text/plain": "<plot>"},
                                    "metadata": {}})


def stem_before(code: str, position: int) -> str:
    return re.split(r"\W", code[:position])[-1]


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
        self._cbm = Session(Cell(self._send), UNDO)

    def _send(self, kind: str, content: Message) -> None:
        if not self._is_silent:
            self.send_response(self.iopub_socket, kind, content)

    def _fail(self, name: str, message: str) -> Message:
        content = {"ename": name, "evalue": message.partition("\n")[0], "traceback": message.splitlines()}
        self._send("error", content)
        return {"status": "error", "execution_count": self.execution_count, **content}

    async def do_execute(self, code: str, silent: bool, *others: Any, **named: Any) -> Message:
        self._is_silent = silent
        try:
            status = self._cbm.run(re.sub(r"\A\s*(\w+)\?\s*\Z", r"help \1", code))
        except Error as error:
            return self._fail("Error", str(error))
        except KeyboardInterrupt:
            return self._fail("KeyboardInterrupt", "interrupted; the work that was finished is kept")
        return {"status": "ok", "execution_count": self.execution_count, "user_expressions": {},
                "payload": [{"source": "ask_exit", "keepkernel": False}] if status == Status.QUIT else []}

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        start = cursor_pos - len(stem_before(code, cursor_pos))
        words = self._cbm.complete(code[:start], code[start:cursor_pos])
        return {"status": "ok", "matches": sorted({word.rstrip() for word in words}), "cursor_start": start,
                "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *others: Any, **named: Any) -> Message:
        """Help on the word at the cursor, or else on the nearest before it in its line that has any."""
        end = cursor_pos + len(re.split(r"\W", code[cursor_pos:])[0])
        for word in reversed(re.findall(r"[^\W\d]\w*", code[:end].rpartition("\n")[2])):
            try:
                return {"status": "ok", "found": True,
                        "data": {"text/plain": Workspace().run(f"help {word}")},
                        "metadata": {}}
            except Error:
                continue
        return {"status": "ok", "found": False, "data": {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Message:
        if library.cbm_needs_more(encode(code)):
            return {"status": "incomplete", "indent": "    "}
        return {"status": "complete"}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=CbmKernel)
