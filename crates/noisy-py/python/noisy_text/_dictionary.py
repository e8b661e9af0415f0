"""Search for the closest entries of a word list."""

import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack

from noisy_text import _native
from noisy_text._inputs import Text, as_list, check_non_negative, resolve_cutoff
from noisy_text._scoring import PreparedMetric, Scoring, cost_rows


@dataclass(frozen=True, slots=True)
class Match:
    """A dictionary entry that was found for a query.

    ``query_index`` and ``index`` are the positions of the query and of the entry, counted from 0.
    """

    query: Text
    entry: Text
    cost: float
    query_index: int
    index: int


def _warn_of_running_text(message: str) -> None:
    # The stack is this function, Dictionary._search, Dictionary.match, and then the user's code.
    warnings.warn(
        f"{message}. Pass one word per query, or use noisy_text.Finder to search running text "
        "and Corrector to correct it",
        stacklevel=4,
    )


class Dictionary:
    """A list of correct words or phrases, indexed for finding those closest to a noisy query.

    With a DVHMM model, ``frequencies`` favour common entries; ``entries`` may also be a mapping
    from entries to frequencies. ``Scoring`` lists the other keyword arguments.
    """

    def __init__(
        self,
        entries: Iterable[Text],
        *,
        frequencies: Iterable[float] | None = None,
        **options: Unpack[Scoring],
    ) -> None:
        if isinstance(entries, Mapping) and frequencies is None:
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
        self._metric = PreparedMetric(options, self._entries)
        self._native = _native.Dictionary(
            self._metric.native,
            self._metric.to_strings(self._entries, "entries"),
            self._frequencies,
        )

    def match(
        self,
        queries: Iterable[Text],
        *,
        top: int | None = 1,
        max_cost: float | None = None,
        threads: int | None = None,
    ) -> list[Match]:
        """Return the ``top`` closest entries for each query in one list, or all if ``top`` is None.

        Queries keep their order, and ties go to the earlier entry. Entries that cost more than
        ``max_cost`` are dropped.

        Each whole query is compared with each whole entry. If most queries are strings far longer
        than every entry, a ``UserWarning`` says that they look like running text, which is what
        ``Finder`` searches.
        """
        return self._search(queries, top, max_cost, threads, warn=not self._metric.takes_tokens)

    def nearest(self, query: Text, *, max_cost: float | None = None) -> Match | None:
        """Return the closest entry for one query, or None if no entry is within ``max_cost``."""
        return next(iter(self._search([query], 1, max_cost, None, warn=False)), None)

    def _search(
        self,
        queries: Iterable[Text],
        top: int | None,
        max_cost: float | None,
        threads: int | None,
        *,
        warn: bool,
    ) -> list[Match]:
        check_non_negative("top", top)
        check_non_negative("threads", threads)
        query_list = as_list(queries, "queries")
        results = self._native.search(
            self._metric.to_strings(query_list, "queries", is_query=True),
            sys.maxsize if top is None else top,
            resolve_cutoff(max_cost),
            threads,
            _warn_of_running_text if warn else None,
        )
        return [
            Match(query_list[query_index], self._entries[index], cost, query_index, index)
            for query_index, matches in enumerate(results)
            for index, cost in matches
        ]

    def __len__(self) -> int:
        return len(self._entries)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Dictionary, frequencies=self._frequencies, **self._options), (self._entries,)
