"""Distances and alignments."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from noisy_text import _native
from noisy_text._inputs import (
    Characters,
    Text,
    as_words,
    check_options,
    cutoff,
    frame_rows,
    listed,
    not_negative,
)
from noisy_text._model import Model

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

Metric = Literal["levenshtein", "osa", "damerau"]
Costs = Mapping[tuple[str, str], float] | Iterable[tuple[str, str, float]]
Limit = int | str | Iterable[int]


class Scoring(TypedDict, total=False):
    """The keyword arguments that say how a pair is scored. Give at most one of the first three.

    ``metric`` counts plain edits. ``costs`` is ``{(from, to): cost}`` or rows of those three; a
    side may be empty or have several symbols, and what is not listed costs 1. ``model`` scores
    ``-ln p(observed | truth)``. ``unit`` says what one symbol of a string is.

    ``insertions``, ``deletions``, ``substitutions`` and ``transpositions`` limit how many there may
    be: ``2``, ``range(1, 4)``, ``{1, 4}`` or ``"2-"``. Reading ``ab`` as ``cd`` costs
    ``transposition_cost + transposition_weight * (sub(a, d) + sub(b, c))``, and any of the three
    transposition arguments allows it.
    """

    metric: Metric | None
    costs: Costs | None
    model: Model | None
    unit: Literal["char", "grapheme", "word"] | None
    insertions: Limit | None
    deletions: Limit | None
    substitutions: Limit | None
    transpositions: Limit | None
    transposition_cost: float | None
    transposition_weight: float | None


def _counts(limit: Limit | None) -> str | None:
    if isinstance(limit, range) and limit.step == 1 and limit:
        return f"{limit.start}-{limit.stop - 1}"
    if isinstance(limit, Iterable) and not isinstance(limit, str):
        return ",".join(map(str, limit))
    return None if limit is None else str(limit)


def cost_rows(costs: Costs | None) -> list[tuple[str, str, float]] | None:
    if isinstance(costs, Mapping):
        if not all(isinstance(sides, tuple) and len(sides) == 2 for sides in costs):
            raise TypeError("each key of costs must be a pair (from, to)")
        return [(sides[0], sides[1], cost) for sides, cost in costs.items()]
    if costs is None:
        return None
    is_frame = hasattr(costs, "itertuples")
    rows = frame_rows(costs, ["from", "to", "cost"], []) if is_frame else listed(costs, "costs")
    return [(before, after, cost) for before, after, cost in rows]


class Scorer:
    """A scoring, with the way in which it takes lists of tokens."""

    def __init__(self, options: Scoring, sample: Sequence[Text]) -> None:
        check_options(options, Scoring)
        model = options.get("model")
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"model must be a Model, not {type(model).__name__}; see Model.load")
        limits = [
            _counts(options.get("insertions")),
            _counts(options.get("deletions")),
            _counts(options.get("substitutions")),
            _counts(options.get("transpositions")),
        ]
        transposition = [options.get("transposition_cost"), options.get("transposition_weight")]
        costs, unit = cost_rows(options.get("costs")), options.get("unit")
        self.of_tokens = bool(sample) and not isinstance(sample[0], str)
        # Costs and models know tokens by their text, so to them tokens are words.
        self.characters = (
            Characters() if self.of_tokens and costs is None and model is None else None
        )
        if self.of_tokens:
            unit = "word" if self.characters is None else None
        self.counts_edits = costs is None and model is None and transposition == [None, None]
        self.always_feasible = limits == [None] * 4
        self.native = _native.Scoring(
            options.get("metric"),
            costs,
            model._native if model else None,
            unit,
            limits,
            transposition,
        )

    def strings(self, texts: list[Any], name: str, *, learn: bool = True) -> list[str]:
        if not self.of_tokens and set(map(type, texts)) <= {str}:
            return texts
        return [self.string(text, f"{name}[{at}]", learn=learn) for at, text in enumerate(texts)]

    def string(self, text: Any, place: str, *, learn: bool = True) -> str:
        if isinstance(text, str) == self.of_tokens:
            kind = "a list of tokens" if self.of_tokens else "a string"
            raise TypeError(f"{place} is {text!r:.40}, and must be {kind} like the other texts")
        if isinstance(text, str):
            return text
        if self.characters is None:
            return as_words(text, place)
        return (self.characters.learn if learn else self.characters.look_up)(text, place)


def distance(
    truth: Text, observed: Text, *, max_cost: float | None = None, **options: Unpack[Scoring]
) -> float | None:
    scorer = Scorer(options, [truth])
    cost = scorer.native.distance(
        scorer.string(truth, "truth"), scorer.string(observed, "observed"), cutoff(max_cost)
    )
    return int(cost) if cost is not None and scorer.counts_edits else cost


@dataclass(frozen=True, slots=True)
class Edit:
    """One step of an alignment: ``truth`` became ``observed``. Both are slices of the inputs."""

    kind: str
    """match, substitute, insert, delete, transpose, or replace for several symbols at once."""
    truth: Text
    observed: Text
    cost: float
    truth_start: int
    truth_end: int
    observed_start: int
    observed_end: int


def align(truth: Text, observed: Text, **options: Unpack[Scoring]) -> list[Edit] | None:
    """The cheapest edits from ``truth`` to ``observed``, matches included, if there are any.

    Under a model these are its best path. ``Scoring`` lists the keyword arguments.
    """
    scorer = Scorer(options, [truth])
    strings = [scorer.string(truth, "truth"), scorer.string(observed, "observed")]
    found = scorer.native.align(*strings)
    if found is None:
        return None
    if scorer.of_tokens and scorer.characters is None:
        x, y = (
            list(accumulate((len(word) + 1 for word in text.split()), initial=0))
            for text in strings
        )
        found = [
            (kind, cost, bisect_left(x, a), bisect_left(x, b), bisect_left(y, c), bisect_left(y, d))
            for kind, cost, a, b, c, d in found
        ]
    return [
        Edit(kind, truth[a:b], observed[c:d], cost, a, b, c, d) for kind, cost, a, b, c, d in found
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
    """The distance of every pair, with a row for each truth and a column for each observed text.

    ``dtype`` is uint8, int32, float32 or float64. The default is int32 for plain edits with no
    cutoff, and otherwise float64. A pair that has no cost is infinity, or the greatest integer,
    which also stands for any greater count. ``threads`` defaults to one for each core.
    """
    import numpy as np

    not_negative("threads", threads)
    rows, columns = listed(truths, "truths"), listed(observed, "observed")
    scorer = Scorer(options, rows or columns)
    whole = scorer.counts_edits and scorer.always_feasible and max_cost is None
    name = np.dtype(dtype).name if dtype is not None else "int32" if whole else "float64"
    allowed = ["float32", "float64"] + (["uint8", "int32"] if scorer.counts_edits else [])
    if name not in allowed:
        raise ValueError(
            f"dtype is {name}, but for this scoring must be one of {', '.join(allowed)}"
        )
    sides = [scorer.strings(rows, "truths"), scorer.strings(columns, "observed")]
    return (
        scorer.native.matrix(sides, cutoff(max_cost), name, threads)
        .reshape(len(columns), len(rows))
        .T
    )
