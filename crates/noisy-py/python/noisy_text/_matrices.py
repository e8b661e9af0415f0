"""The scores of many pairs: of all truths against all observed texts, or row against row."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from noisy_text import _native
from noisy_text._inputs import Text, as_list, check_non_negative, warn_of_label_order
from noisy_text._metric import PreparedMetric, Scoring

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray


def _choose_dtype(metric: PreparedMetric, dtype: "DTypeLike | None", is_complete: bool) -> str:
    """Return the name of the element type. ``is_complete`` tells if every pair will be scored."""
    import numpy as np

    is_integral = metric.counts_edits and metric.scores_every_pair and is_complete
    name = ("int32" if is_integral else "float64") if dtype is None else np.dtype(dtype).name
    allowed = ["float32", "float64"] + (["uint8", "int32"] if metric.counts_edits else [])
    if name not in allowed:
        raise ValueError(
            f"dtype is {name}, but for this metric it must be one of {', '.join(allowed)}"
        )
    return name


def _no_match(metric: PreparedMetric, dtype: str) -> float:
    """Return the element that stands for a pair that has no score."""
    import numpy as np

    if metric.gives_similarity:
        return 0
    return np.inf if dtype.startswith("float") else np.iinfo(dtype).max


def cdist(
    truths: Iterable[Text | None],
    observed: Iterable[Text | None],
    *,
    max_cost: float | None = None,
    similarity: bool = False,
    min_similarity: float | None = None,
    dtype: "DTypeLike | None" = None,
    threads: int | None = None,
    **options: Unpack[Scoring],
) -> "NDArray[Any]":
    """Return a matrix of distances, with a row for each truth and a column for each observed text.

    A pair that is impossible, has a missing value or costs more than ``max_cost`` gets infinity.
    With ``similarity`` or ``min_similarity`` the matrix has similarities, and such a pair gets 0.

    ``dtype`` is uint8, int32, float32 or float64. The default is int32 if every pair has a number
    of edits, and otherwise float64. In an integer matrix, the type's maximum stands for infinity
    and for a distance that is too large. ``threads`` defaults to one per core. ``Scoring`` lists
    the other keyword arguments.
    """
    check_non_negative("threads", threads)
    rows, columns = as_list(truths, "truths"), as_list(observed, "observed")
    cutoff = _native.Cutoff(
        max_cost=max_cost, similarity=bool(similarity), min_similarity=min_similarity
    )
    metric = PreparedMetric(options, [rows, columns], similarity=cutoff.gives_similarity)
    row_texts, missing_rows = metric.to_padded_strings(rows, "truths")
    column_texts, missing_columns = metric.to_padded_strings(columns, "observed")
    name = _choose_dtype(metric, dtype, max_cost is None and not (missing_rows or missing_columns))
    flat = metric.native.matrix(row_texts, column_texts, cutoff.highest_cost, name, threads)
    matrix = flat.reshape(len(columns), len(rows)).T
    matrix[missing_rows, :] = matrix[:, missing_columns] = _no_match(metric, name)
    return matrix


def cpdist(
    truths: Iterable[Text | None],
    observed: Iterable[Text | None],
    *,
    max_cost: float | None = None,
    similarity: bool = False,
    min_similarity: float | None = None,
    dtype: "DTypeLike | None" = None,
    threads: int | None = None,
    **options: Unpack[Scoring],
) -> Any:
    """Return the distance of each truth to the observed text at the same position.

    The result is a NumPy array, or if ``truths`` is a pandas Series, a Series with its labels. The
    arguments and the elements are those of ``cdist``.
    """
    import numpy as np

    check_non_negative("threads", threads)
    lefts, rights = as_list(truths, "truths"), as_list(observed, "observed")
    if len(lefts) != len(rights):
        raise ValueError(f"there are {len(lefts)} truths and {len(rights)} observed texts")
    warn_of_label_order(truths, observed, stacklevel=2)
    cutoff = _native.Cutoff(
        max_cost=max_cost, similarity=bool(similarity), min_similarity=min_similarity
    )
    metric = PreparedMetric(options, [lefts, rights], similarity=cutoff.gives_similarity)
    left_texts, missing = metric.to_padded_strings(lefts, "truths")
    right_texts, missing_rights = metric.to_padded_strings(rights, "observed")
    missing += missing_rights
    name = _choose_dtype(metric, dtype, max_cost is None and not missing)
    costs = metric.native.pairwise(left_texts, right_texts, cutoff.highest_cost, threads)
    costs[missing] = np.inf
    no_match = _no_match(metric, name)
    scores = _native.similarities(costs) if cutoff.gives_similarity else np.minimum(costs, no_match)
    if hasattr(truths, "iloc"):
        return sys.modules["pandas"].Series(scores.astype(name), index=getattr(truths, "index"))  # noqa: B009
    return scores.astype(name)
