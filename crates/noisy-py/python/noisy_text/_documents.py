"""Reading documents from files, and building them from tokens."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypedDict, Unpack

from noisy_text import _native
from noisy_text._inputs import as_list, check_options
from noisy_text._native import Note

Format = Literal[
    "text",
    "sentences",
    "tagged",
    "conllu",
    "hocr",
    "alto",
    "page",
    "abbyy",
    "tesseract-tsv",
    "kaldi",
    "trn",
    "ctm",
    "srt",
    "vtt",
]


class Reading(TypedDict, total=False):
    """The keyword arguments that control how a file is read.

    ``format``
        The file format. It is detected by default, but ``sentences`` and ``tagged`` must be named.
    ``level``
        The level of a PAGE XML file to take the text from.
    ``encoding``
        The encoding of a file that is not UTF-8. By default it is guessed, with a warning, and
        ``"auto"`` accepts even a doubtful guess.
    ``dehyphenate``
        Rejoin words that are hyphenated at a line break.
    """

    format: Format | None
    level: Literal["region", "line", "word", "glyph"] | None
    encoding: str | None
    dehyphenate: bool


def native_reading(options: Mapping[str, Any]) -> _native.Reading:
    """Return the options that the extension's readers take."""
    return _native.Reading(
        format=options.get("format"),
        level=options.get("level"),
        encoding=options.get("encoding"),
        dehyphenate=bool(options.get("dehyphenate")),
        xpos=bool(options.get("xpos")),
        like_dinglehopper=options.get("like") == "dinglehopper",
    )


_collected_notes: ContextVar[list[Note] | None] = ContextVar("notes", default=None)


@contextmanager
def collect_notes() -> Iterator[list[Note]]:
    """Keep the notes that this thread would emit. Unlike ``catch_warnings``, it is thread-safe."""
    notes: list[Note] = []
    token = _collected_notes.set(notes)
    try:
        yield notes
    finally:
        _collected_notes.reset(token)


def emit_notes(notes: list[Note], stacklevel: int = 2) -> None:
    """Emit the first few of each set of like notes as warnings, and a count of the others."""
    if (collected := _collected_notes.get()) is not None:
        collected.extend(notes)
        return
    for note in Note.summarize(notes):
        warnings.warn(note, stacklevel=stacklevel + 1)


def files_of(path: str | PathLike[str], notes: list[Note]) -> list[Path]:
    """Return the documents under a folder, or else the one file. Warnings go to ``notes``."""
    files, skipped = _native.documents_at(Path(path))
    notes.extend(skipped)
    return files


def read_document(
    path: str | PathLike[str], contents: str | None, options: Mapping[str, Any]
) -> tuple[_native.Document, list[Note]]:
    """Parse a file, and return the document and any warnings.

    If ``contents`` is given, it is parsed instead, and ``path`` only names it in messages.
    """
    file_format = options.get("format") or (None if contents is None else "text")
    reading = native_reading({**options, "format": file_format})
    return _native.Document.read(path, contents, reading)


def read_text(path: str | PathLike[str], **options: Unpack[Reading]) -> str:
    """Return the text of a file: plain text, OCR output, a transcript of speech, or CoNLL-U.

    ``Reading`` lists the keyword arguments.
    """
    check_options(options, Reading)
    document, notes = read_document(path, None, options)
    emit_notes(notes)
    return document.text()


class Document:
    """A text that your own pipeline has split into sentences and tokens, for ``evaluate``.

    Each sentence is a sequence of tokens, and each token is a string or a ``(text, tag)`` pair.
    """

    def __init__(self, sentences: Iterable[Iterable[str | tuple[str, str | None]]]) -> None:
        self._sentences = [
            [
                (token, None) if isinstance(token, str) else tuple(token)
                for token in as_list(tokens, "each sentence")
            ]
            for tokens in as_list(sentences, "sentences")
        ]
        self._native = _native.Document.from_tokens(self._sentences)

    def __reduce__(self) -> tuple[Any, ...]:
        return Document, (self._sentences,)
