"""Error rates, and the accuracy of sentence boundaries, token boundaries and tags."""

import html
import json
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Unpack

from noisy_text import _native
from noisy_text._documents import emit_notes
from noisy_text._inputs import as_list, check_non_negative, check_options, labels_of
from noisy_text._native import Note
from noisy_text._pairs import (
    NamedPage,
    Pages,
    PairOptions,
    native_evaluator,
    pair_pages,
    read_pairs,
)

Groups = Literal["speaker"] | Iterable[Any] | Mapping[Any, Any]

# The number of sections of side-by-side text that a notebook displays.
_NOTEBOOK_SECTIONS = 20


class Options(PairOptions, total=False):
    """All the keyword arguments of ``evaluate``."""

    rates_only: bool


def as_notebook_html(report: str) -> str:
    """Wrap a whole HTML page, so that its style does not leak into the notebook."""
    return f'<iframe sandbox srcdoc="{html.escape(report)}" width="100%" height="600"></iframe>'


def _flat_row(scores: dict[str, Any]) -> dict[str, Any]:
    """Flatten the JSON of a page or a group, with its name and its two rates first."""
    row = {
        "name": scores["name"],
        "cer": scores["characters"]["rate"],
        "wer": scores["words"]["rate"],
    }
    row |= {name: value for name, value in scores.items() if not isinstance(value, dict)}
    return row | {
        f"{level}.{field}": value
        for level, fields in scores.items()
        if isinstance(fields, dict)
        for field, value in fields.items()
    }


@dataclass(frozen=True, slots=True)
class Confusion:
    """An error in which ``truth`` was read as ``observed``, and how often it occurred."""

    truth: str
    observed: str
    count: int


class Evaluation:
    """The scores of one or more pages or utterances. Evaluations can be combined with ``+``."""

    # The labels of the truth, if that was a pandas Series.
    _labels: list[Hashable] | None = None

    def __init__(self, native: _native.Evaluation) -> None:
        self._native = native

    @cached_property
    def scores(self) -> dict[str, Any]:
        """The pooled counts, rates and intervals, with the fields of ``noisy eval --json``."""
        return dict(json.loads(self._native.pooled_json(True)))

    @cached_property
    def _counts(self) -> dict[str, Any]:
        """The ``scores`` without their intervals, which take much longer."""
        return dict(json.loads(self._native.pooled_json(False)))

    @property
    def cer(self) -> float | None:
        """The character error rate over all pages, or None if the truth is empty."""
        rate: float | None = self._counts["characters"]["rate"]
        return rate

    @property
    def wer(self) -> float | None:
        """The word error rate over all pages, or None if the truth is empty."""
        rate: float | None = self._counts["words"]["rate"]
        return rate

    @property
    def pages(self) -> list[dict[str, Any]]:
        """One flat dict per page, with keys such as ``name``, ``cer`` and ``words.errors``."""
        return [_flat_row(page) for page in json.loads(self._native.pages_json())]

    def totals_by(self, groups: Groups) -> list[dict[str, Any]]:
        """Return one flat dict for each group, such as a speaker, with its pooled counts and rates.

        ``groups`` has the group of each page in order, or maps each page's name to its group. A
        pandas Series is matched by its labels, if they are those of the truth or the pages' names.
        With ``"speaker"``, an utterance's group is its id up to the first ``-`` or ``_``.
        """
        totals = self._native.groups_json(self._group_labels(groups))
        return [_flat_row(group) for group in json.loads(totals)]

    def _group_labels(self, groups: Groups) -> list[str]:
        if isinstance(groups, str) and groups == "speaker":
            return self._native.speakers()
        names = self._native.names()
        if (labels := labels_of(groups)) is not None:
            by_label = dict(zip(labels, groups, strict=True))
            if len(by_label) == len(labels) and by_label.keys() >= set(self._labels or [None]):
                groups = [by_label[label] for label in self._labels or []]
            elif all(isinstance(label, str) for label in labels) and by_label.keys() >= set(names):
                groups = by_label
        if isinstance(groups, Mapping):
            by_name = {str(name): str(group) for name, group in groups.items()}
            return self._native.look_up_groups(by_name)
        texts = [str(group) for group in as_list(groups, "groups")]
        if len(texts) != len(names):
            raise ValueError(f"there are {len(names)} pages and {len(texts)} groups")
        return texts

    def aligned_lines(self) -> str:
        """Return the text that ``noisy eval --align`` prints for the pages with a word error."""
        lines = self._native.aligned_lines()
        if lines is None:
            raise ValueError("the text was not kept: evaluate with keep_text=True")
        return lines

    @property
    def notes(self) -> list[str]:
        """The warnings of the evaluation, such as those about files that were left out."""
        return list(map(str, self._native.notes()))

    def confusions(
        self, level: Literal["characters", "tokens", "tags"] = "characters"
    ) -> list[Confusion]:
        """Return the errors at one level, most frequent first."""
        if "tokens" not in self._counts:
            raise ValueError("confusions are not counted with rates_only=True")
        return [Confusion(*error) for error in self._native.confusions(level)]

    def to_html(self, title: str = "Evaluation") -> str:
        """Return the HTML report that ``noisy eval --html`` writes."""
        return self._native.html(title, sys.maxsize)

    def _repr_html_(self) -> str:
        return as_notebook_html(self._native.html("Evaluation", _NOTEBOOK_SECTIONS))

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


def from_notes(notes: list[Note]) -> Evaluation:
    """Return an evaluation that has these warnings and no pages."""
    return Evaluation(_native.Evaluation.from_notes(notes))


def evaluate_pages(
    pages: list[NamedPage],
    keep_text: bool,
    threads: int | None,
    options: Options,
    *,
    is_one_of_many: bool = False,
) -> Evaluation:
    """Read and evaluate pages. Warnings are stored in the result, and are not yet emitted."""
    check_options(options, Options)
    check_non_negative("threads", threads)
    evaluator = native_evaluator(options)
    notes: list[Note] = []
    pairs = read_pairs(pages, options, notes, is_one_of_many=is_one_of_many)
    rates_only = bool(options.get("rates_only"))
    evaluation = Evaluation(
        _native.Evaluation.run(
            pairs, evaluator, keep_text=bool(keep_text), rates_only=rates_only, threads=threads
        )
    )
    return from_notes(notes) + evaluation if notes else evaluation


def emit_warnings(evaluation: Evaluation) -> Evaluation:
    """Emit the evaluation's notes as Python warnings, and return it."""
    emit_notes(evaluation._native.notes(), stacklevel=3)
    return evaluation


def evaluate(
    truth: Pages,
    observed: Pages,
    *,
    keep_text: bool = True,
    threads: int | None = None,
    **options: Unpack[Options],
) -> Evaluation:
    """Compare observed text with its ground truth, and return the error rates and other scores.

    Each side is one page, a list, column or mapping of pages, or the ``pathlib.Path`` of a folder.
    A page is a string of text, the ``pathlib.Path`` of a file, or a ``Document``. A list of strings
    is a list of pages; for one page of tokens, pass ``Document([tokens])``. The utterances of
    Kaldi, trn and ctm files are paired by id, and each becomes a page.

    ``keep_text``
        Keep the texts, so that the report can show them.
    ``lines``
        Pair each line of the truth with the same line of the observed text.
    ``rates_only``
        Compute only the error rates, without aligning sentences and tokens.
    ``skip_bad_files``
        Warn about a file that cannot be read, instead of raising an exception.
    ``truth_format``, ``observed_format``
        Override ``format`` for one side.
    ``xpos``
        Read CoNLL-U tags from the XPOS column instead of UPOS.

    ``Counting`` and ``Reading`` list the other keyword arguments.
    """
    pages, notes = pair_pages(truth, observed, options)
    evaluation = evaluate_pages(pages, keep_text, threads, options)
    evaluation = from_notes(notes) + evaluation if notes else evaluation
    evaluation._labels = labels_of(truth)
    return emit_warnings(evaluation)
