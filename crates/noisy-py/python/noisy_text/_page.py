"""A file with its layout, into which corrected text can be written back."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Unpack

from noisy_text import _native
from noisy_text._documents import Reading, emit_notes, native_reading
from noisy_text._inputs import check_options

Box = tuple[float, float, float, float]


def to_box(edges: list[float]) -> Box:
    left, top, right, bottom = edges
    return left, top, right, bottom


@dataclass(frozen=True, slots=True)
class Segment:
    """A word of an OCR file, or a line or region if the file does not divide it into words.

    ``text``
        The same as ``page.text[start:end]``.
    ``level``
        ``"word"``, ``"line"`` or ``"region"``.
    ``page``
        The number of its page within the file, counted from 1.
    ``box``
        Its left, top, right and bottom, in the coordinates of the file.
    ``confidence``
        The OCR engine's confidence, from 0 to 1.
    ``source_start``, ``source_end``
        The byte range of its element in the file, once that is decompressed and in UTF-8.
    """

    text: str
    level: str
    start: int
    end: int
    page: int
    box: Box | None
    confidence: float | None
    source_start: int
    source_end: int


class Page:
    """A file that has been read with its layout. It may hold several pages.

    It has the file's ``path``, its ``format`` and its ``text``. ``Reading`` lists the keyword
    arguments.
    """

    def __init__(self, path: str | os.PathLike[str], **options: Unpack[Reading]) -> None:
        check_options(options, Reading)
        self.path = Path(path)
        self._absolute_path = self.path.absolute()
        self._native, notes = _native.Page.read(path, native_reading(options))
        self.format = self._native.format()
        self._text = self._native.text()
        emit_notes(notes)

    @property
    def text(self) -> str:
        """The text of the file, whose lines end in LF."""
        return self._text

    @cached_property
    def segments(self) -> list[Segment]:
        """The words of an OCR file in the order of the text. Other formats have none."""
        segments = []
        for level, start, end, page, edges, confidence, source in self._native.segments():
            box = None if edges is None else to_box(edges)
            text = self.text[start:end]
            segments.append(Segment(text, level, start, end, page, box, confidence, *source))
        return segments

    def write(self, path: str | os.PathLike[str], text: str) -> None:
        """Write a copy of this hOCR, ALTO or PAGE file whose text is ``text``.

        ``text`` must have the same lines as the file's own, as it does from ``Corrector.correct``.
        All else in the file stays as it is. The copy is complete or absent, and is compressed if
        its name ends in ``.gz``.
        """
        original = self._absolute_path
        if os.path.exists(path) and original.exists() and original.samefile(path):
            raise ValueError(f"{path}: this would overwrite the input; name another file")
        self._native.write(path, text)

    def __repr__(self) -> str:
        return f"<Page of {len(self.text)} characters from the {self.format} file {self.path}>"
