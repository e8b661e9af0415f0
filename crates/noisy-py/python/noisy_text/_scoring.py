"""The distance, similarity and alignment of one pair."""

import warnings
from bisect import bisect_left
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import Unpack

from noisy_text._inputs import Text, is_column, is_missing
from noisy_text._metric import PreparedMetric, Scoring
from noisy_text._native import Cutoff


def _cost(metric: PreparedMetric, truth: Text, observed: Text, cutoff: Cutoff) -> float | None:
    if is_column(truth) and is_column(observed):
        warnings.warn(
            "each column is read as one list of tokens: to compare them row by row, use cpdist",
            stacklevel=3,
        )
    return metric.native.distance(
        metric.to_string(metric.process(truth), "truth"),
        metric.to_string(metric.process(observed), "observed"),
        cutoff.highest_cost,
    )


def distance(
    truth: Text, observed: Text, *, max_cost: float | None = None, **options: Unpack[Scoring]
) -> float | None:
    """Handle the calls of ``noisy_text.distance`` that its native fast path does not."""
    metric = PreparedMetric(options, [[truth, observed]])
    cutoff = Cutoff(max_cost=max_cost)
    if is_missing(truth) or is_missing(observed):
        return None
    cost = _cost(metric, truth, observed, cutoff)
    return int(cost) if cost is not None and metric.counts_edits else cost


def similarity(
    truth: Text, observed: Text, *, min_similarity: float | None = None, **options: Unpack[Scoring]
) -> float | None:
    """Handle the calls of ``noisy_text.similarity`` that its native fast path does not."""
    metric = PreparedMetric(options, [[truth, observed]], similarity=True)
    cutoff = Cutoff(min_similarity=min_similarity)
    if is_missing(truth) or is_missing(observed):
        return None
    return cutoff.similarity_within(_cost(metric, truth, observed, cutoff))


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
    path. With a ``processor``, the edits are those of the processed texts. ``Scoring`` lists the
    keyword arguments.
    """
    prepared = PreparedMetric(options, [[truth]])
    truth, observed = prepared.process(truth), prepared.process(observed)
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
