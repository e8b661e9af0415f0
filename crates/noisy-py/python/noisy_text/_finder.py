"""Approximate search for many words in a text."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, Unpack

from noisy_text import _native
from noisy_text._documents import Reading, emit_notes, files_of, native_reading
from noisy_text._inputs import as_list, check_non_negative, check_options
from noisy_text._metric import Costs, PreparedMetric, Scoring, cost_rows
from noisy_text._model import Model
from noisy_text._page import Box, Page, to_box


@dataclass(frozen=True, slots=True)
class Occurrence:
    """A match of ``word``. The matched ``text`` is ``document[start:end]``; lines count from 1.

    ``context`` is the match with a few words on each side. In a ``Page`` of an OCR file, a match
    also has the number of its ``page``, and the ``boxes`` of its words or lines on that page.
    """

    word: str
    text: str
    line: int
    start: int
    end: int
    cost: float
    context: str = field(default="", compare=False)
    page: int | None = field(default=None, compare=False)
    boxes: tuple[Box, ...] = field(default=(), compare=False)


@dataclass(frozen=True, slots=True)
class Term:
    """A word's number of matches in a document, and a ``score`` that sums their ``exp(-cost)``."""

    word: str
    count: int
    score: float


class Finder:
    """A list of words or phrases, prepared for approximate search in running text.

    Words, costs and text are compared in Unicode NFC.

    ``metric``, ``costs``, ``closed``, ``model``
        The metric, as described in ``Scoring``. With a model, a match's cost is reported relative
        to that of an error-free copy of the word.
    ``max_cost``
        The highest cost of a match. By default a match may have one edit per 6 characters of the
        word, up to 3 edits. With a model, the default suits typical OCR.
    ``cost_per_character``
        Raise the cutoff by this amount for each character of the word.
    ``whole_words``
        Reject matches that have a letter or digit directly before or after them.
    ``ignore_case``
        Also match text that differs from the word in case.
    ``join_lines``
        Treat a run of white space as one space, and rejoin words that are broken at a line end.
    ``overlapping``
        Also report matches that overlap a better match of the same word.
    """

    def __init__(
        self,
        words: Iterable[str],
        *,
        metric: Literal["levenshtein", "osa"] | None = None,
        costs: Costs | None = None,
        closed: bool = False,
        model: Model | None = None,
        max_cost: float | None = None,
        cost_per_character: float = 0.0,
        whole_words: bool = False,
        ignore_case: bool = False,
        join_lines: bool = True,
        overlapping: bool = False,
    ) -> None:
        costs = cost_rows(costs)
        scoring: Scoring = {"metric": metric, "costs": costs, "closed": closed, "model": model}
        prepared = PreparedMetric(scoring, [])
        matching: dict[str, Any] = {
            "max_cost": max_cost,
            "cost_per_character": cost_per_character,
            "whole_words": bool(whole_words),
            "ignore_case": bool(ignore_case),
            "join_lines": bool(join_lines),
            "overlapping": bool(overlapping),
        }
        self._options: dict[str, Any] = {**scoring, **matching}
        self._words = list(
            dict.fromkeys(prepared.to_present_strings(as_list(words, "words"), "words")[0])
        )
        self._native = _native.Finder(self._words, prepared.native, **matching)

    def find(self, document: str | Page, *, threads: int | None = None) -> list[Occurrence]:
        """Return every match in ``document``, in the order of the text."""
        check_non_negative("threads", threads)
        text = document.text if isinstance(document, Page) else document
        layout = document._native if isinstance(document, Page) else None
        found = []
        for index, line, start, end, cost, context, page, edges in self._native.find(
            text, layout, threads
        ):
            word, boxes = self._words[index], tuple(map(to_box, edges))
            found.append(
                Occurrence(word, text[start:end], line, start, end, cost, context, page, boxes)
            )
        return found

    def bag(self, document: str | Page, *, threads: int | None = None) -> list[Term]:
        """Return a bag of words for a search engine: each matched word with its count and score."""
        check_non_negative("threads", threads)
        text = document.text if isinstance(document, Page) else document
        return [
            Term(self._words[word], count, score)
            for word, count, score in self._native.bag(text, threads)
        ]

    def to_html(
        self,
        paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
        *,
        images: str | os.PathLike[str] | None = None,
        threads: int | None = None,
        **options: Unpack[Reading],
    ) -> str:
        """Search files or folders, and return the page of hits that ``noisy find --html`` writes.

        A hit gets a crop of its scan if that is under the input's folder, or under ``images``.
        """
        check_options(options, Reading)
        check_non_negative("threads", threads)
        inputs = [paths] if isinstance(paths, str | os.PathLike) else as_list(paths, "paths")
        hits = _native.HitsPage(self._native, inputs, images)
        notes: list[_native.Note] = []
        for file in [file for path in inputs for file in files_of(path, notes)]:
            page, read_notes = _native.Page.read(file, native_reading(options))
            notes.extend(read_notes)
            hits.add(file, page, threads)
        html, image_notes = hits.html(threads)
        emit_notes(notes + image_notes)
        return html

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Finder, **self._options), (self._words,)
