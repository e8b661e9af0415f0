"""The comparison of several systems, by a paired bootstrap."""

import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Unpack

from noisy_text import _native
from noisy_text._documents import emit_notes
from noisy_text._evaluation import (
    Evaluation,
    Groups,
    Options,
    as_notebook_html,
    evaluate_pages,
    from_notes,
)
from noisy_text._inputs import as_list
from noisy_text._native import Note
from noisy_text._pairs import Pages, pair_pages


@dataclass(frozen=True, slots=True)
class Difference:
    """The ``figure`` of system ``a`` minus that of ``b``, which is negative if ``a`` is better.

    ``interval`` is its 95% confidence interval, and ``p`` the two-sided p-value for equal rates.
    Both are None if there is only one page.
    """

    a: str
    b: str
    figure: Literal["cer", "wer"]
    difference: float
    interval: tuple[float, float] | None
    p: float | None


class Comparison:
    """The result of ``compare``.

    ``systems``
        The ``Evaluation`` of each system, by name.
    ``differences``
        A ``Difference`` for each pair of systems and each figure.
    ``scores``
        The fields of ``noisy compare --json``.
    """

    def __init__(
        self,
        systems: Mapping[str, Evaluation],
        *,
        by: Groups | None = None,
        threads: int | None = None,
    ) -> None:
        self.systems = dict(systems)
        natives = [(name, evaluation._native) for name, evaluation in self.systems.items()]
        self._group_of = None
        if by is not None and self.systems:
            first = next(iter(self.systems.values()))
            self._group_of = dict(zip(first._native.names(), first._group_labels(by), strict=True))
        self._native = _native.Comparison(natives, self._group_of, threads)
        self.scores: dict[str, Any] = json.loads(self._native.scores_json())
        self.differences = [
            Difference(**row | {"interval": row["interval"] and tuple(row["interval"])})
            for row in self.scores["differences"]
        ]

    def _distinct_notes(self) -> list[Note]:
        natives = [evaluation._native for evaluation in self.systems.values()]
        notes = [note for native in natives for note in native.notes()] + self._native.notes()
        return list({str(note): note for note in notes}.values())

    @property
    def notes(self) -> list[str]:
        """The warnings of the evaluations and of the comparison."""
        return list(map(str, self._distinct_notes()))

    def to_html(self, title: str = "Comparison") -> str:
        """Return the HTML report that ``noisy compare --html`` writes."""
        return self._native.html(title, self._distinct_notes())

    def _repr_html_(self) -> str:
        return as_notebook_html(self.to_html())

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Comparison, by=self._group_of), (self.systems,)

    def __repr__(self) -> str:
        rows = (
            f"{row.a} - {row.b}: WER {100 * row.difference:+.2f} points"
            + ("" if row.p is None else f", p = {row.p:.2g}")
            for row in self.differences
            if row.figure == "wer"
        )
        return f"<Comparison {'; '.join(rows)}>"


def _name_systems(systems: tuple[Any, ...]) -> dict[str, Any]:
    if len(systems) == 1 and isinstance(systems[0], Mapping):
        return {str(name): system for name, system in systems[0].items()}
    named: dict[str, Any] = {}
    for index, system in enumerate(systems):
        is_path = isinstance(system, os.PathLike)
        name = os.fspath(system) if is_path else getattr(system, "name", None)
        named[name if isinstance(name, str) and name not in named else str(index)] = system
    return named


def compare(
    truth: Pages,
    *systems: Pages | Mapping[str, Pages],
    by: Groups | None = None,
    keep_text: bool = True,
    threads: int | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """Score two or more systems against one truth, and test each difference in CER and WER.

    Give the systems one after another, or as one mapping from their names. The truth and each
    system are what ``evaluate`` takes, and so are the other keyword arguments. ``by`` groups the
    pages as for ``Evaluation.totals_by``. The test then resamples whole groups, and so tells
    whether a difference holds for other speakers or books.
    """
    if isinstance(truth, Iterator):
        truth = as_list(truth, "the pages")
    are_folders = isinstance(truth, os.PathLike) and os.path.isdir(truth)
    evaluations = {}
    for name, system in _name_systems(systems).items():
        pages, notes = pair_pages(truth, system, options)
        if not (are_folders or isinstance(truth, Mapping)):
            # A page of a list is named after its observed file, which differs between systems.
            pages = [(str(index), *page[1:]) for index, page in enumerate(pages)]
        evaluations[name] = from_notes(notes) + evaluate_pages(pages, keep_text, threads, options)
    comparison = Comparison(evaluations, by=by, threads=threads)
    emit_notes(comparison._distinct_notes())
    return comparison
