"""Ranking a list of truths for observed queries."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack

from noisy_text._inputs import Text, cutoff, listed, not_negative
from noisy_text._scoring import Scorer, Scoring, cost_rows


@dataclass(frozen=True, slots=True)
class Match:
    """An entry for a query. ``query_index`` and ``index`` are their places, from 0."""

    query: Text
    entry: Text
    cost: float
    query_index: int
    index: int


class Dictionary:
    """Entries, prepared to be ranked. ``Scoring`` lists the keyword arguments.

    With ``frequencies``, or with a mapping from entries to those, a DVHMM favours common entries.
    """

    def __init__(
        self,
        entries: Iterable[Text],
        *,
        frequencies: Iterable[float] | None = None,
        **options: Unpack[Scoring],
    ) -> None:
        if isinstance(entries, Mapping) and frequencies is None:
            frequencies, entries = entries.values(), entries.keys()
        self._entries = listed(entries, "entries")
        self._frequencies = None if frequencies is None else listed(frequencies, "frequencies")
        if self._frequencies is not None and len(self._frequencies) != len(self._entries):
            raise ValueError(
                f"there are {len(self._entries)} entries and {len(self._frequencies)} frequencies"
            )
        options["costs"] = cost_rows(options.get("costs"))
        self._options, self._scorer = options, Scorer(options, self._entries)
        self._native = self._scorer.native.dictionary(
            self._scorer.strings(self._entries, "entries"), self._frequencies
        )

    def match(
        self,
        queries: Iterable[Text],
        *,
        top: int | None = 1,
        max_cost: float | None = None,
        threads: int | None = None,
    ) -> list[Match]:
        """The best ``top`` entries for each query, or all with None, in one list.

        Queries keep their order, and ties go to the earlier entry.
        """
        not_negative("top", top)
        not_negative("threads", threads)
        given = listed(queries, "queries")
        strings = self._scorer.strings(given, "queries", learn=False)
        found = self._native.search(
            strings, sys.maxsize if top is None else top, cutoff(max_cost), threads
        )
        return [
            Match(given[row], self._entries[index], cost, row, index)
            for row, best in enumerate(found)
            for index, cost in best
        ]

    def nearest(self, query: Text, *, max_cost: float | None = None) -> Match | None:
        """The best entry for one query, if there is any."""
        return next(iter(self.match([query], max_cost=max_cost)), None)

    def __len__(self) -> int:
        return len(self._entries)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Dictionary, frequencies=self._frequencies, **self._options), (self._entries,)
