"""Distances, alignments and distance matrices."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from noisy_text import _native
from noisy_text._inputs import (
    Text,
    TokenEncoder,
    as_list,
    check_non_negative,
    check_options,
    frame_rows,
    join_tokens,
    resolve_cutoff,
)
from noisy_text._model import Model

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

Metric = Literal["levenshtein", "osa", "damerau"]
Costs = Mapping[tuple[str, str], float] | Iterable[tuple[str, str, float]]
EditCounts = int | str | Iterable[int]


class Scoring(TypedDict, total=False):
    """The keyword arguments that choose a metric. Give at most one of the first three.

    ``metric``
        An edit distance in which every edit costs 1. The default is ``"levenshtein"``.
    ``costs``
        Edit costs, as ``{(from, to): cost}`` or as ``(from, to, cost)`` rows. Either text may be
        empty or have several symbols. Edits that are not listed cost 1.
    ``model``
        A trained ``Model``. The cost is ``-ln p(observed | truth)``, or ``-ln p(truth, observed)``
        for a ``joint`` model.
    ``unit``
        What counts as one symbol of a string.
    ``insertions``, ``deletions``, ``substitutions``, ``transpositions``
        The allowed numbers of that edit: ``2``, ``range(1, 4)``, ``{1, 4}``, or ``"2-"`` for at
        least two.
    ``transposition_cost``, ``transposition_weight``
        Observing ``ab`` as ``cd`` costs ``transposition_cost + transposition_weight * (sub(a, d) +
        sub(b, c))``, where ``sub`` is the substitution cost. Both default to 1. Any of the three
        transposition arguments enables transpositions.
    """

    metric: Metric | None
    costs: Costs | None
    model: Model | None
    unit: Literal["char", "grapheme", "word"] | None
    insertions: EditCounts | None
    deletions: EditCounts | None
    substitutions: EditCounts | None
    transpositions: EditCounts | None
    transposition_cost: float | None
    transposition_weight: float | None


def _format_counts(counts: EditCounts | None) -> str | None:
    """Write a set of edit counts in the command line's syntax, such as ``1-3`` or ``1,4``."""
    if isinstance(counts, range) and counts.step == 1 and counts:
        return f"{counts.start}-{counts.stop - 1}"
    if isinstance(counts, Iterable) and not isinstance(counts, str):
        return ",".join(map(str, counts))
    return None if counts is None else str(counts)


def cost_rows(costs: Costs | None) -> list[tuple[str, str, float]] | None:
    """Convert edit costs in any accepted form to ``(from, to, cost)`` rows."""
    if isinstance(costs, Mapping):
        if not all(isinstance(sides, tuple) and len(sides) == 2 for sides in costs):
            raise TypeError("each key of costs must be a pair (from, to)")
        return [(sides[0], sides[1], cost) for sides, cost in costs.items()]
    if costs is None:
        return None
    is_frame = hasattr(costs, "itertuples")
    rows = frame_rows(costs, ["from", "to", "cost"], []) if is_frame else as_list(costs, "costs")
    return [(truth, observed, cost) for truth, observed, cost in rows]


class PreparedMetric:
    """A native metric, together with the conversion of its inputs to strings.

    The first of ``examples`` decides whether all the inputs are strings or token sequences.
    """

    def __init__(self, options: Scoring, examples: Sequence[Text]) -> None:
        check_options(options, Scoring)
        model = options.get("model")
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"model must be a Model, not {type(model).__name__}; see Model.load")
        edit_counts = [
            _format_counts(options.get("insertions")),
            _format_counts(options.get("deletions")),
            _format_counts(options.get("substitutions")),
            _format_counts(options.get("transpositions")),
        ]
        transposition = [options.get("transposition_cost"), options.get("transposition_weight")]
        costs = cost_rows(options.get("costs"))
        unit = options.get("unit")
        self.takes_tokens = bool(examples) and not isinstance(examples[0], str)
        # Cost tables and models identify a token by its text, so for them tokens are joined into a
        # string of words. Other metrics only test equality, so any hashable token can be encoded.
        self.encoder = (
            TokenEncoder() if self.takes_tokens and costs is None and model is None else None
        )
        if self.takes_tokens:
            unit = "word" if self.encoder is None else None
        self.has_unit_costs = costs is None and model is None and transposition == [None, None]
        self.unconstrained = edit_counts == [None] * 4
        self.native = _native.Metric(
            options.get("metric"),
            costs,
            model._native if model else None,
            unit,
            edit_counts,
            transposition,
        )

    def to_strings(self, texts: list[Any], name: str, *, is_query: bool = False) -> list[str]:
        if not self.takes_tokens and set(map(type, texts)) <= {str}:
            return texts
        return [
            self.to_string(text, f"{name}[{index}]", is_query=is_query)
            for index, text in enumerate(texts)
        ]

    def to_string(self, text: Any, name: str, *, is_query: bool = False) -> str:
        if isinstance(text, str) == self.takes_tokens:
            kind = "a list of tokens" if self.takes_tokens else "a string"
            raise TypeError(f"{name} is {text!r:.40}, and must be {kind} like the other texts")
        if isinstance(text, str):
            return text
        if self.encoder is None:
            return join_tokens(text, name)
        return (self.encoder.encode_query if is_query else self.encoder.encode)(text, name)


def distance(
    truth: Text, observed: Text, *, max_cost: float | None = None, **options: Unpack[Scoring]
) -> float | None:
    """Handle the calls of ``noisy_text.distance`` that its native fast path does not."""
    prepared = PreparedMetric(options, [truth])
    cost = prepared.native.distance(
        prepared.to_string(truth, "truth"),
        prepared.to_string(observed, "observed"),
        resolve_cutoff(max_cost),
    )
    return int(cost) if cost is not None and prepared.has_unit_costs else cost


@dataclass(frozen=True, slots=True)
class Edit:
    """One step of an alignment, in which ``truth`` became ``observed``.

    Both are slices of the inputs, and the last four fields are the bounds of those slices.
    """

    kind: str
    """One of match, substitute, insert, delete, transpose and replace (a multi-symbol edit)."""
    truth: Text
    observed: Text
    cost: float
    truth_start: int
    truth_end: int
    observed_start: int
    observed_end: int


def _word_starts(text: str) -> list[int]:
    """Return the offset of each word in a space-separated text, and one more past its end."""
    return list(accumulate((len(word) + 1 for word in text.split()), initial=0))


def align(truth: Text, observed: Text, **options: Unpack[Scoring]) -> list[Edit] | None:
    """Return the cheapest sequence of edits from ``truth`` to ``observed``, matches included.

    The result is None if no sequence is possible. With a model, it is the most probable (Viterbi)
    path. ``Scoring`` lists the keyword arguments.
    """
    prepared = PreparedMetric(options, [truth])
    strings = [prepared.to_string(truth, "truth"), prepared.to_string(observed, "observed")]
    edits = prepared.native.align(*strings)
    if edits is None:
        return None
    if prepared.takes_tokens and prepared.encoder is None:
        # The tokens were joined with spaces, so character offsets must become token indices.
        truth_index, observed_index = (partial(bisect_left, _word_starts(text)) for text in strings)
        edits = [
            (kind, cost, truth_index(i1), truth_index(i2), observed_index(j1), observed_index(j2))
            for kind, cost, i1, i2, j1, j2 in edits
        ]
    return [
        Edit(kind, truth[i1:i2], observed[j1:j2], cost, i1, i2, j1, j2)
        for kind, cost, i1, i2, j1, j2 in edits
    ]


def cdist(
    truths: Iterable[Text],
    observed: Iterable[Text],
    *,
    max_cost: float | None = None,
    dtype: "DTypeLike | None" = None,
    threads: int | None = None,
    **options: Unpack[Scoring],
) -> "NDArray[Any]":
    """Return a matrix of distances, with a row for each truth and a column for each observed text.

    ``dtype`` is uint8, int32, float32 or float64. The default is int32 for a unit-cost metric with
    no cutoff or constraints, and otherwise float64. A pair that is impossible or costs more than
    ``max_cost`` gets infinity. In an integer matrix it gets the type's maximum, as does a distance
    that is too large for the type. ``threads`` defaults to one per core. ``Scoring`` lists the
    other keyword arguments.
    """
    import numpy as np

    check_non_negative("threads", threads)
    rows = as_list(truths, "truths")
    columns = as_list(observed, "observed")
    prepared = PreparedMetric(options, rows or columns)
    is_integral = prepared.has_unit_costs and prepared.unconstrained and max_cost is None
    default_dtype = "int32" if is_integral else "float64"
    name = default_dtype if dtype is None else np.dtype(dtype).name
    allowed = ["float32", "float64"] + (["uint8", "int32"] if prepared.has_unit_costs else [])
    if name not in allowed:
        raise ValueError(
            f"dtype is {name}, but for this metric it must be one of {', '.join(allowed)}"
        )
    flat = prepared.native.matrix(
        prepared.to_strings(rows, "truths"),
        prepared.to_strings(columns, "observed"),
        resolve_cutoff(max_cost),
        name,
        threads,
    )
    return flat.reshape(len(columns), len(rows)).T
