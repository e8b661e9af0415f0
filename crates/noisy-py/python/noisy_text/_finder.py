"""Approximate search for many words in a text."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from noisy_text import _native
from noisy_text._inputs import as_list, check_non_negative
from noisy_text._model import Model
from noisy_text._scoring import Costs, PreparedMetric, cost_rows


@dataclass(frozen=True, slots=True)
class Occurrence:
    """A match of ``word``. The matched ``text`` is ``document[start:end]``; lines count from 1."""

    word: str
    text: str
    line: int
    start: int
    end: int
    cost: float


@dataclass(frozen=True, slots=True)
class Term:
    """A word's number of matches in a document, and a ``score`` that sums their ``exp(-cost)``."""

    word: str
    count: int
    score: float


class Finder:
    """A list of words or phrases, prepared for approximate search in running text.

    Words, costs and text are compared in Unicode NFC.

    ``metric``, ``costs``, ``model``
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
        Compare words and text in lower case.
    ``join_lines``
        Treat a line break as a space, and rejoin words that are hyphenated at one.
    ``overlapping``
        Also report matches that overlap a better match of the same word.
    """

    def __init__(
        self,
        words: Iterable[str],
        *,
        metric: Literal["levenshtein", "osa"] | None = None,
        costs: Costs | None = None,
        model: Model | None = None,
        max_cost: float | None = None,
        cost_per_character: float = 0.0,
        whole_words: bool = False,
        ignore_case: bool = False,
        join_lines: bool = True,
        overlapping: bool = False,
    ) -> None:
        costs = cost_rows(costs)
        prepared = PreparedMetric({"metric": metric, "costs": costs, "model": model}, [])
        flags = {
            "whole_words": whole_words,
            "ignore_case": ignore_case,
            "join_lines": join_lines,
            "overlapping": overlapping,
        }
        cutoffs = {"max_cost": max_cost, "cost_per_character": cost_per_character}
        self._options: dict[str, Any] = {
            "metric": metric,
            "costs": costs,
            "model": model,
            **cutoffs,
            **flags,
        }
        self._words = list(dict.fromkeys(prepared.to_strings(as_list(words, "words"), "words")))
        self._native = _native.Finder(
            self._words,
            prepared.native,
            max_cost,
            cost_per_character,
            [bool(flag) for flag in flags.values()],
        )

    def find(self, document: str, *, threads: int | None = None) -> list[Occurrence]:
        """Return every match in ``document``, in the order of the text."""
        check_non_negative("threads", threads)
        matches = self._native.find(document, threads)
        return [
            Occurrence(self._words[word], document[start:end], line, start, end, cost)
            for word, line, start, end, cost in matches
        ]

    def bag(self, document: str, *, threads: int | None = None) -> list[Term]:
        """Return a bag of words for a search engine: each matched word with its count and score."""
        check_non_negative("threads", threads)
        return [
            Term(self._words[word], count, score)
            for word, count, score in self._native.bag(document, threads)
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Finder, **self._options), (self._words,)
