"""cbm.h, for ctypes."""
import ctypes
import os
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

Status = IntEnum("Status", "OK FAILED INTERRUPTED QUIT", start=0)
Channel = IntEnum("Channel", "RESULT NOTE WARNING ERROR INTERRUPTION", start=0)
Kind = IntEnum("Kind", "NUMBER TEXT LIST ARRAY", start=0)
Topic = IntEnum("Topic", "POINTS CELLS FUNCTIONS NUMBERS VERDICT SOLUTIONS TABLE", start=0)
QUIET, UNDO = 1, 4

Write = CFUNCTYPE(None, c_void_p, c_int, c_char_p)
Progress = CFUNCTYPE(None, c_void_p, c_char_p)
Picture = CFUNCTYPE(None, c_void_p, c_void_p, c_size_t)


class Host(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("context", c_void_p), ("write", Write), ("progress", Progress),
                ("picture", Picture)]


class Value(ctypes.Structure):
    _fields_ = [("kind", c_int), ("count", c_size_t), ("width", c_size_t), ("number", c_double),
                ("text", c_char_p), ("items", c_void_p), ("numbers", POINTER(c_double))]

    def copy(self) -> Any:
        """A float, a str, a list or an array, which outlives the next call."""
        if self.kind == Kind.NUMBER:
            return self.number
        if self.kind == Kind.TEXT:
            return decode(self.text)
        if self.kind == Kind.LIST:
            items = ctypes.cast(self.items, POINTER(Value))
            return [items[i].copy() for i in range(self.count)]
        array = np.empty((self.count, self.width))
        ctypes.memmove(array.ctypes.data, self.numbers, array.nbytes)
        return array


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def find_library() -> str:
    """That of CBM_LIBRARY; or the one installed with this module; or else the system's."""
    name = "libcbm.so.0"
    here = Path(__file__).resolve().parent
    if (here / "folders.txt").exists():
        module_folder, library_folder = (here / "folders.txt").read_text("utf-8").splitlines()
        for folder in here / os.path.relpath(library_folder, module_folder), Path(library_folder):
            if (folder / name).exists():
                name = str(folder / name)
    return os.environ.get("CBM_LIBRARY") or name


PROTOTYPES: dict[str, list[Any]] = {  # the result, and then the arguments
    "cbm_version": [c_char_p],
    "cbm_set_threads": [None, c_int],
    "cbm_open": [c_void_p, POINTER(Host)],
    "cbm_close": [None, c_void_p],
    "cbm_set_flags": [None, c_void_p, c_int],
    "cbm_run": [c_int, c_void_p, c_char_p],
    "cbm_interrupt": [None, c_void_p],
    "cbm_error": [c_char_p, c_void_p],
    "cbm_hold": [c_int, c_void_p, c_char_p],
    "cbm_release": [POINTER(Value), c_void_p],
    "cbm_evaluate": [POINTER(Value), c_void_p, c_char_p, c_int],
    "cbm_sample": [POINTER(Value), c_void_p, c_char_p, c_int, c_size_t, c_void_p],
    "cbm_describe": [POINTER(Value), c_void_p, c_int, c_int],
    "cbm_remember": [c_void_p, c_void_p],
    "cbm_swap": [None, c_void_p, c_void_p],
    "cbm_forget": [None, c_void_p],
    "cbm_needs_more": [c_bool, c_char_p],
    "cbm_complete": [POINTER(Value), c_void_p, c_char_p, c_char_p],
}


def load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(find_library())
    except OSError as error:
        raise ImportError(f"{error}; install libcbm, or name its file in CBM_LIBRARY") from error
    for name, (result, *arguments) in PROTOTYPES.items():
        getattr(loaded, name).restype = result
        getattr(loaded, name).argtypes = arguments
    return loaded


library = load()
