"""Search for the closest entries of a word list."""

import sys
import warnings
from collections import deque
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from itertools import repeat, zip_longest
from typing import Any, Unpack

from noisy_text import _native
from noisy_text._inputs import Text, as_list, check_non_negative, labels_of
from noisy_text._metric import PreparedMetric, Scoring, cost_rows


@dataclass(frozen=True, slots=True)
class Match:
    """A dictionary entry that was found for a query.

    ``query_index`` and ``index`` are the positions of the query and of the entry, counted from 0.
    ``label`` and ``query_label`` are their labels, if they came from a pandas Series.
    ``similarity`` is there if it was asked for, and ``cost`` is then 1 minus it.
    """

    query: Text
    entry: Text
    cost: float
    query_index: int
    index: int
    label: Hashable | None = None
    query_label: Hashable | None = None
    similarity: float | None = None


def _restore_match(match: Match, state: list[Any]) -> None:
    """Restore a pickled match. Release 0.1.0 stored only the first five fields."""
    for field, value in zip_longest(fields(Match), state):
        object.__setattr__(match, field.name, value)


# Early versions of Python 3.11 replace such a method if the dataclass itself defines it.
Match.__setstate__ = _restore_match  # type: ignore[attr-defined]


def matches_from_columns(count: int, **columns: Iterable[Any]) -> list[Match]:
    """Return ``count`` matches, with None in the fields that have no column.

    Filling one field of all matches at a time is several times as fast as calling ``Match``.
    """
    matches = list(map(object.__new__, repeat(Match, count)))
    for field in fields(Match):
        values = columns.get(field.name, repeat(None))
        deque(map(getattr(Match, field.name).__set__, matches, values), maxlen=0)
    return matches


class Index:
    """The entries that are not missing, prepared for search by cost or by similarity."""

    def __init__(
        self,
        entries: list[Any],
        frequencies: list[float] | None,
        options: Scoring,
        *,
        similarity: bool,
        skip_empty: bool = False,
    ) -> None:
        self.metric = PreparedMetric(options, [entries], similarity=similarity)
        texts, positions = self.metric.to_present_strings(entries, "entries", skip_empty=skip_empty)
        self.positions: Sequence[int] = positions
        kept = None if frequencies is None else [frequencies[position] for position in positions]
        self.native = _native.Dictionary(self.metric.native, texts, kept)


def _warn_of_running_text(message: str) -> None:
    # The stack is this function, Dictionary._search, Dictionary.match, and then the user's code.
    warnings.warn(message, stacklevel=4)


class Dictionary:
    """A list of correct words or phrases, indexed for finding those closest to a noisy query.

    ``frequencies`` break ties in favour of common entries, and under a DVHMM model they are part of
    the cost. ``entries`` may also be a mapping from entries to frequencies. Missing values never
    match. With ``similarity``, entries are ranked by a similarity from 0 to 1. ``Scoring`` lists
    the other keyword arguments.
    """

    def __init__(
        self,
        entries: Iterable[Text],
        *,
        frequencies: Iterable[float] | None = None,
        similarity: bool = False,
        **options: Unpack[Scoring],
    ) -> None:
        if isinstance(entries, Mapping) and frequencies is None:
            if any(isinstance(value, str) for value in entries.values()):
                raise TypeError("a mapping gives frequencies: for labels, pass a pandas Series")
            frequencies = entries.values()
            entries = entries.keys()
        self._entries = as_list(entries, "entries")
        self._frequencies = None if frequencies is None else as_list(frequencies, "frequencies")
        if self._frequencies is not None and len(self._frequencies) != len(self._entries):
            raise ValueError(
                f"there are {len(self._entries)} entries and {len(self._frequencies)} frequencies"
            )
        options["costs"] = cost_rows(options.get("costs"))
        self._options = options
        self._labels = labels_of(entries)
        self._similarity = similarity
        self._indexes: dict[bool, Index] = {}
        self._index(similarity)

    def _index(self, similarity: bool) -> Index:
        if similarity not in self._indexes:
            self._indexes[similarity] = Index(
                self._entries, self._frequencies, self._options, similarity=similarity
            )
        return self._indexes[similarity]

    def match(
        self,
        queries: Iterable[Text],
        *,
        top: int | None = 1,
        max_cost: float | None = None,
        min_similarity: float | None = None,
        threads: int | None = None,
    ) -> list[Match]:
        """Return the ``top`` closest entries for each query in one list, or all if ``top`` is None.

        Queries keep their order, and ties go to the earlier entry. Entries that cost more than
        ``max_cost`` are dropped. ``min_similarity`` ranks them by similarity instead, and drops
        those below it.

        Each whole query is compared with each whole entry. If most queries are strings far longer
        than every entry, a ``UserWarning`` says that they look like running text, which is what
        ``Finder`` searches.
        """
        cutoff = self._cutoff(max_cost, min_similarity)
        return self._search(queries, top, cutoff, threads, warn=True)

    def nearest(
        self, query: Text, *, max_cost: float | None = None, min_similarity: float | None = None
    ) -> Match | None:
        """Return the closest entry for one query, or None if no entry is within the cutoff."""
        found = self._search([query], 1, self._cutoff(max_cost, min_similarity), None, warn=False)
        return found[0] if found else None

    def _cutoff(self, max_cost: float | None, min_similarity: float | None) -> _native.Cutoff:
        return _native.Cutoff(
            max_cost=max_cost, similarity=bool(self._similarity), min_similarity=min_similarity
        )

    def _search(
        self,
        queries: Iterable[Text],
        top: int | None,
        cutoff: _native.Cutoff,
        threads: int | None,
        *,
        warn: bool,
    ) -> list[Match]:
        check_non_negative("top", top)
        check_non_negative("threads", threads)
        index = self._index(cutoff.gives_similarity)
        query_list, query_labels = as_list(queries, "queries"), labels_of(queries)
        texts, query_positions = index.metric.to_present_strings(
            query_list, "queries", is_query=True
        )
        results = index.native.search(
            texts,
            top=sys.maxsize if top is None else top,
            max_cost=cutoff.highest_cost,
            threads=threads,
            on_running_text=_warn_of_running_text
            if warn and not index.metric.takes_tokens
            else None,
        )
        return [
            Match(
                query_list[query],
                self._entries[entry := index.positions[found]],
                cost,
                query,
                entry,
                None if self._labels is None else self._labels[entry],
                None if query_labels is None else query_labels[query],
                similarity,
            )
            for query, matches in zip(query_positions, results, strict=True)
            for found, cost, similarity in matches
        ]

    def __len__(self) -> int:
        return len(self._entries)

    def __reduce__(self) -> tuple[Any, ...]:
        options = {
            "frequencies": self._frequencies,
            "similarity": self._similarity,
            **self._options,
        }
        return partial(Dictionary, **options), (self._entries,), {"_labels": self._labels}  # type: ignore[arg-type]
