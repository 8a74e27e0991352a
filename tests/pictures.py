"""Reads a PNG file that gnuplot has drawn."""
import struct
import zlib
from collections.abc import Sequence
from pathlib import Path

Colour = tuple[int, ...]
WHITE = (255, 255, 255)


def paeth(left: int, above: int, corner: int) -> int:
    guess = left + above - corner
    return min((left, above, corner), key=lambda value: abs(guess - value))


def unfiltered(kind: int, row: bytearray, above: bytearray, step: int) -> bytearray:
    if kind == 2 and not any(row):
        return above
    for i in range(len(row) if kind else 0):
        left, corner = (row[i - step], above[i - step]) if i >= step else (0, 0)
        guess = (left if kind == 1 else above[i] if kind == 2 else (left + above[i]) // 2 if kind == 3
                 else left if above[i] == corner else paeth(left, above[i], corner))
        row[i] = (row[i] + guess) & 255
    return row


def read_png(path: str) -> list[list[Colour]]:
    """The rows of pixels, from the top."""
    content, chunks, at = Path(path).read_bytes(), {}, 8
    while at < len(content):
        length, name = struct.unpack_from(">I4s", content, at)
        chunks[name] = chunks.get(name, b"") + content[at + 8:at + 8 + length]
        at += length + 12
    width, height, depth, colour_type, _, _, interlaced = struct.unpack(">2I5B", chunks[b"IHDR"])
    assert depth == 8 and not interlaced
    step = {2: 3, 6: 4}[colour_type]
    data, stride = zlib.decompress(chunks[b"IDAT"]), 1 + step * width
    rows, row = [], bytearray(stride - 1)
    for start in range(0, height * stride, stride):
        row = unfiltered(data[start], bytearray(data[start + 1:start + stride]), row, step)
        rows.append(list(zip(row[0::step], row[1::step], row[2::step])))
    return rows


def is_ink(colour: Colour) -> bool:
    return min(colour) < 200


class Panel:
    """What lies within the frame of a picture of one panel, whose axes span these ranges."""

    def __init__(self, path: str, x_range: tuple[float, float], y_range: tuple[float, float]) -> None:
        self.rows = read_png(path)
        self.x_range, self.y_range = x_range, y_range
        self.top, self.bottom = self.frame_lines(self.rows)
        self.left, self.right = self.frame_lines(list(zip(*self.rows)))
        self.ink = {(i, j) for j in range(self.top + 2, self.bottom - 1)
                    for i in range(self.left + 2, self.right - 1) if is_ink(self.rows[j][i])}

    @staticmethod
    def frame_lines(lines: Sequence[Sequence[Colour]]) -> tuple[int, int]:
        """The first two lines that are mostly dark grey, each a pixel or two thick."""
        dark = [k for k, line in enumerate(lines)
                if sum(r == g == b < 200 for r, g, b in line) > len(line) / 2]
        return dark[0], next(k for k in dark if k > dark[0] + 2)

    def pixel(self, x: float, y: float) -> tuple[int, int]:
        (x0, x1), (y0, y1) = self.x_range, self.y_range
        return (round(self.left + (x - x0) / (x1 - x0) * (self.right - self.left)),
                round(self.bottom - (y - y0) / (y1 - y0) * (self.bottom - self.top)))

    def colour(self, x: float, y: float) -> Colour:
        i, j = self.pixel(x, y)
        return self.rows[j][i]

    def around(self, points: list[tuple[float, float]], reach: int) -> set[tuple[int, int]]:
        steps = range(-reach, reach + 1)
        pixels = {self.pixel(*point) for point in points}
        return {(i + a, j + b) for i, j in pixels for a in steps for b in steps}

    def coverage(self, points: list[tuple[float, float]]) -> float:
        """The fraction of a curve's pixels in the frame that have ink at or beside them."""
        pixels = {(i, j) for i, j in (self.pixel(*point) for point in points)
                  if self.left + 2 < i < self.right - 2}
        inked = [any((i + a, j + b) in self.ink for a in (-1, 0, 1) for b in (-1, 0, 1)) for i, j in pixels]
        return sum(inked) / len(inked)
