"""Correction of running text."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, overload

from noisy_text import _native
from noisy_text._inputs import as_strings, check_non_negative
from noisy_text._model import Model
from noisy_text._page import Page


@dataclass(frozen=True, slots=True)
class Alternative:
    """A replacement that was not chosen, with the probability that it is closest to the truth."""

    text: str
    confidence: float


@dataclass(frozen=True, slots=True)
class Change:
    """The replacement of ``observed``, which is ``text[start:end]``. Lines count from 1.

    ``confidence`` is the estimated probability that the change reduces the character errors.
    """

    line: int
    start: int
    end: int
    observed: str
    corrected: str
    confidence: float
    alternatives: tuple[Alternative, ...]


@dataclass(frozen=True, slots=True)
class Quality:
    """The estimated ``errors`` in the ``characters`` of a text, not counting line breaks.

    ``cer`` is the estimated character error rate, or ``None`` if the text is empty.
    """

    characters: int
    errors: float
    cer: float | None


def _change(text: str, row: tuple[int, int, int, str, float, list[tuple[str, float]]]) -> Change:
    line, start, end, corrected, confidence, alternatives = row
    others = tuple(Alternative(*alternative) for alternative in alternatives)
    return Change(line, start, end, text[start:end], corrected, confidence, others)


def _texts(text: str | Iterable[str]) -> list[str]:
    """Return one text or many as a list. A file is a likely mistake."""
    advice = "pass the text of a file, as read_text and Page.text give it"
    if isinstance(text, os.PathLike | Page):
        raise TypeError(f"text is a {type(text).__name__}: {advice}")
    texts = [text] if isinstance(text, str) else as_strings(text, "text")
    if texts and all(os.path.isfile(text) for text in texts):
        warnings.warn(f"a string is taken as text, not as a path: {advice}", stacklevel=3)
    return texts


class Corrector:
    """Corrects running text, and leaves everything else as it is.

    It adapts to the text that it is given, so pass the pages of a book as one list.

    ``model``
        A model of the kind ``corrector``, from ``train`` or ``Model.load``.
    ``min_confidence``
        Make only the changes whose confidence is above this. The default was chosen in training,
        and 1 changes nothing.
    ``keep``
        Words or phrases that are never changed. They match whole words, in any case.
    """

    def __init__(
        self, model: Model, *, min_confidence: float | None = None, keep: Iterable[str] = ()
    ) -> None:
        if not isinstance(model, Model):
            raise TypeError(f"model must be a Model, not {type(model).__name__}: call Model.load")
        self._model = model
        self._keep = as_strings(keep, "keep")
        self._native = _native.Corrector(
            model._native, min_confidence=min_confidence, keep=self._keep
        )

    @property
    def model(self) -> Model:
        """The model that corrects."""
        return self._model

    @property
    def min_confidence(self) -> float:
        """The threshold that is in use."""
        return self._native.min_confidence()

    @overload
    def correct(self, text: str, *, threads: int | None = None) -> str: ...  # type: ignore[overload-overlap]
    @overload
    def correct(self, text: Iterable[str], *, threads: int | None = None) -> list[str]: ...
    def correct(self, text: str | Iterable[str], *, threads: int | None = None) -> str | list[str]:
        """Return a text corrected, or each of many texts."""
        check_non_negative("threads", threads)
        corrected = self._native.correct(_texts(text), threads)
        return corrected[0] if isinstance(text, str) else corrected

    @overload
    def changes(self, text: str, *, threads: int | None = None) -> list[Change]: ...  # type: ignore[overload-overlap]
    @overload
    def changes(self, text: Iterable[str], *, threads: int | None = None) -> list[list[Change]]: ...
    def changes(
        self, text: str | Iterable[str], *, threads: int | None = None
    ) -> list[Change] | list[list[Change]]:
        """Return the changes that ``correct`` makes to a text, or to each of many texts."""
        check_non_negative("threads", threads)
        texts = _texts(text)
        changes = [
            [_change(observed, row) for row in rows]
            for observed, rows in zip(texts, self._native.changes(texts, threads), strict=True)
        ]
        return changes[0] if isinstance(text, str) else changes

    def to_html(
        self, text: str | Iterable[str] | Mapping[str, str], *, threads: int | None = None
    ) -> str:
        """Return the page of changes that ``noisy correct --html`` writes.

        Several texts are numbered from 1, or are named by the keys of a mapping.
        """
        check_non_negative("threads", threads)
        if isinstance(text, Mapping):
            names, texts = [str(name) for name in text], as_strings(list(text.values()), "text")
        else:
            texts = _texts(text)
            names = [f"Text {number}" for number in range(1, len(texts) + 1)]
        return self._native.html(names, texts, threads)

    @overload
    def quality(self, text: str, *, threads: int | None = None) -> Quality: ...  # type: ignore[overload-overlap]
    @overload
    def quality(self, text: Iterable[str], *, threads: int | None = None) -> list[Quality]: ...
    def quality(
        self, text: str | Iterable[str], *, threads: int | None = None
    ) -> Quality | list[Quality]:
        """Estimate the character error rate of a text, or of each of many texts, with no truth.

        Junk and text in another language get a high rate. Each text is rated by itself.
        """
        check_non_negative("threads", threads)
        texts = _texts(text)
        qualities = [Quality(*row) for row in self._native.qualities(texts, threads)]
        return qualities[0] if isinstance(text, str) else qualities

    def line_qualities(self, text: str, *, threads: int | None = None) -> list[Quality]:
        """Return the ``quality`` of each line of a text, in the context of the other lines."""
        check_non_negative("threads", threads)
        return [Quality(*row) for row in self._native.line_qualities(text, threads)]

    def __reduce__(self) -> tuple[Any, ...]:
        options = partial(Corrector, min_confidence=self.min_confidence, keep=self._keep)
        return options, (self.model,)

    def __repr__(self) -> str:
        return f"<Corrector with min_confidence={self.min_confidence}>"
