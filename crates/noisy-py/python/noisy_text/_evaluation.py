"""Error rates, and the accuracy of sentence boundaries, token boundaries and tags."""

import html
import json
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypedDict, Unpack

from noisy_text import _native
from noisy_text._documents import Document, Format, Reading, emit_notes, read_document
from noisy_text._inputs import as_list, check_non_negative, check_options

Page = str | os.PathLike[str] | Document
NamedPage = tuple[str, Page, Page]

# The number of sections of side-by-side text that a notebook displays.
_NOTEBOOK_SECTIONS = 20


class Counting(TypedDict, total=False):
    """The keyword arguments of ``evaluate`` that decide what counts as an error.

    ``like``
        Normalise text and count errors as this tool does.
    ``unit``
        What counts as one character: a code point (``char``), or by default a grapheme cluster.
    ``form``
        The Unicode normalisation form. The default is ``nfc``.
    ``white_space``
        How white space is normalised. By default each run is collapsed to one space, and words are
        split at the spaces.
    ``ignore_case``, ``ignore_punctuation``
        Convert both texts to lower case, or remove their punctuation.
    ``equivalences``
        Replacements ``{from: to}`` that are applied to both texts.
    """

    like: Literal["jiwer", "dinglehopper"] | None
    unit: Literal["char", "grapheme"] | None
    form: Literal["nfc", "nfd", "nfkc", "unchanged"] | None
    white_space: Literal["collapse", "trim", "remove", "keep"] | None
    ignore_case: bool
    ignore_punctuation: bool
    equivalences: Mapping[str, str]


class Options(Counting, Reading, total=False):
    """All the keyword arguments of ``evaluate``."""

    truth_format: Format | None
    observed_format: Format | None
    xpos: bool
    skip_bad_files: bool


@dataclass(frozen=True, slots=True)
class Confusion:
    """An error in which ``truth`` was read as ``observed``, and how often it occurred."""

    truth: str
    observed: str
    count: int


class Evaluation:
    """The scores of one or more pages. Evaluations can be combined with ``+``."""

    def __init__(self, native: _native.Evaluation) -> None:
        self._native = native

    @cached_property
    def scores(self) -> dict[str, Any]:
        """The pooled counts, rates and intervals, with the fields of ``noisy eval --json``."""
        return dict(json.loads(self._native.pooled_json()))

    @property
    def cer(self) -> float | None:
        """The character error rate over all pages, or None if the truth is empty."""
        rate: float | None = self.scores["characters"]["rate"]
        return rate

    @property
    def wer(self) -> float | None:
        """The word error rate over all pages, or None if the truth is empty."""
        rate: float | None = self.scores["words"]["rate"]
        return rate

    @property
    def pages(self) -> list[dict[str, Any]]:
        """One flat dict per page, with keys such as ``name``, ``cer`` and ``words.errors``."""

        def row(page: dict[str, Any]) -> dict[str, Any]:
            flat = {
                "name": page.pop("name"),
                "cer": page["characters"]["rate"],
                "wer": page["words"]["rate"],
                "exact": page.pop("exact"),
            }
            return flat | {
                f"{level}.{field}": value
                for level, fields in page.items()
                for field, value in fields.items()
            }

        return [row(page) for page in json.loads(self._native.pages_json())]

    @property
    def notes(self) -> list[str]:
        """The warnings of the evaluation, such as those about files that were left out."""
        return self._native.notes()

    def confusions(
        self, level: Literal["characters", "tokens", "tags"] = "characters"
    ) -> list[Confusion]:
        """Return the errors at one level, most frequent first."""
        return [Confusion(*error) for error in self._native.confusions(level)]

    def to_html(self, title: str = "Evaluation") -> str:
        """Return the HTML report that ``noisy eval --html`` writes."""
        return self._native.html(title, sys.maxsize)

    def _repr_html_(self) -> str:
        page = html.escape(self._native.html("Evaluation", _NOTEBOOK_SECTIONS))
        return f'<iframe sandbox srcdoc="{page}" width="100%" height="600"></iframe>'

    def __add__(self, other: "Evaluation") -> "Evaluation":
        return concatenate([self, other]) if isinstance(other, Evaluation) else NotImplemented

    def __getstate__(self) -> str:
        return self._native.to_json()

    def __setstate__(self, state: str) -> None:
        self._native = _native.Evaluation(state)

    def __repr__(self) -> str:
        cer, wer = ("undefined" if rate is None else f"{rate:.2%}" for rate in (self.cer, self.wer))
        return f"<Evaluation CER {cer}, WER {wer}>"


def concatenate(parts: list[Evaluation]) -> Evaluation:
    """Combine evaluations, keeping their pages in order."""
    return Evaluation(_native.Evaluation.concatenate([part._native for part in parts]))


def from_notes(notes: list[str]) -> Evaluation:
    """Return an evaluation that has these warnings and no pages."""
    return Evaluation(_native.Evaluation.from_notes(notes))


def pair_pages(
    truth: Page | Iterable[Page], observed: Page | Iterable[Page], options: Options
) -> tuple[list[NamedPage], list[str]]:
    """Return the ``(name, truth, observed)`` pages, and the warnings from pairing folders."""
    if not (
        isinstance(truth, os.PathLike)
        and isinstance(observed, os.PathLike)
        and os.path.isdir(truth)
    ):
        return _name_pages(truth, observed), []
    pairs, notes, errors = _native.pair_folders(truth, observed)
    if errors and not (pairs and options.get("skip_bad_files")):
        raise ValueError(errors[0])
    if not pairs:
        raise ValueError(f"no file in {truth} can be paired by name with one in {observed}")
    return list(pairs), notes + errors


def _name_pages(truth: Page | Iterable[Page], observed: Page | Iterable[Page]) -> list[NamedPage]:
    """Pair pages that are not in folders, and name each by its key, its path or its index."""
    if isinstance(truth, Mapping) and isinstance(observed, Mapping):
        if truth.keys() != observed.keys():
            raise ValueError("the two mappings must have the same keys")
        return [(str(name), page, observed[name]) for name, page in truth.items()]
    if all(isinstance(side, str) and os.path.exists(side) for side in (truth, observed)):
        warnings.warn("strings are scored as text; for files, pass pathlib.Path", stacklevel=4)
    is_single_page = [isinstance(side, str | os.PathLike | Document) for side in (truth, observed)]
    if is_single_page[0] != is_single_page[1]:
        raise TypeError("give one page on each side, or a list of pages on each")
    sides: list[Any] = [truth, observed]
    truths, observed_pages = (
        [side] if is_single_page[0] else as_list(side, "the pages") for side in sides
    )
    if len(truths) != len(observed_pages):
        raise ValueError(f"there are {len(truths)} truths and {len(observed_pages)} observed pages")
    return [
        (os.fspath(page) if isinstance(page, os.PathLike) else str(index), truth_page, page)
        for index, (truth_page, page) in enumerate(zip(truths, observed_pages, strict=True))
    ]


def evaluate_pages(
    pages: Iterable[NamedPage], keep_text: bool, threads: int | None, options: Options
) -> Evaluation:
    """Read and evaluate pages. Warnings are stored in the result, and are not yet emitted."""
    check_options(options, Options)
    check_non_negative("threads", threads)

    notes: list[str] = []

    def to_document(name: str, page: Any, side_format: Format | None) -> _native.Document:
        file_format = side_format or options.get("format")
        if isinstance(page, str) and not (file_format or options.get("dehyphenate")):
            return _native.Document(page)
        if isinstance(page, str | os.PathLike):
            path, contents = (f"page {name}", page) if isinstance(page, str) else (page, None)
            document, read_notes = read_document(path, contents, {**options, "format": file_format})
            notes.extend(read_notes)
            return document
        if isinstance(page, list | tuple):
            page = Document([page])
        if not isinstance(page, Document):
            raise TypeError(
                f"page {name} is {page!r:.40}, not a string, a Path, a Document or a list of tokens"
            )
        return page._native

    documents = []
    for name, truth, observed in pages:
        try:
            truth_document = to_document(name, truth, options.get("truth_format"))
            observed_document = to_document(name, observed, options.get("observed_format"))
            documents.append((name, truth_document, observed_document))
        except (ValueError, OSError) as error:
            if not options.get("skip_bad_files"):
                raise
            notes.append(f"{name} was left out: {error}")
    choices = [
        options.get("like"),
        options.get("unit"),
        options.get("form"),
        options.get("white_space"),
    ]
    flags = [options.get("ignore_case", False), options.get("ignore_punctuation", False), keep_text]
    native = _native.Evaluation.run(
        documents, choices, flags, list(dict(options.get("equivalences", {})).items()), threads
    )
    return from_notes(notes) + Evaluation(native)


def emit_warnings(evaluation: Evaluation) -> Evaluation:
    """Emit the evaluation's notes as Python warnings, and return it."""
    emit_notes(evaluation.notes, stacklevel=3)
    return evaluation


def evaluate(
    truth: Page | Iterable[Page],
    observed: Page | Iterable[Page],
    *,
    keep_text: bool = True,
    threads: int | None = None,
    **options: Unpack[Options],
) -> Evaluation:
    """Compare observed text with its ground truth, and return the error rates and other scores.

    Each side is one page, a list, column or mapping of pages, or the ``pathlib.Path`` of a folder.
    A page is a string of text, the ``pathlib.Path`` of a file, or a ``Document``. A list of strings
    is a list of pages; for one page of tokens, pass ``Document([tokens])``.

    ``keep_text``
        Keep the texts, so that the report can show them side by side.
    ``skip_bad_files``
        Warn about a file that cannot be read, instead of raising an exception.
    ``truth_format``, ``observed_format``
        Override ``format`` for one side.
    ``xpos``
        Read CoNLL-U tags from the XPOS column instead of UPOS.

    ``Counting`` and ``Reading`` list the other keyword arguments.
    """
    pages, notes = pair_pages(truth, observed, options)
    return emit_warnings(from_notes(notes) + evaluate_pages(pages, keep_text, threads, options))
