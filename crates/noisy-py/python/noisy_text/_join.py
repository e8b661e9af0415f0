"""The similarity join of two tables, or the near duplicates of one."""

import sys
from collections.abc import Hashable, Sequence
from itertools import repeat
from typing import TYPE_CHECKING, Any, Unpack

from noisy_text import _native
from noisy_text._dictionary import Index, matches_from_columns
from noisy_text._inputs import as_list, check_non_negative, check_options, is_frame, is_missing
from noisy_text._metric import Scoring, cost_rows

if TYPE_CHECKING:
    from numpy.typing import NDArray

Columns = Hashable | Sequence[Hashable]
# The left positions, the right positions and the costs of some pairs.
Pairs = tuple["NDArray[Any]", "NDArray[Any]", "NDArray[Any]"]


class JoinOptions(Scoring, total=False):
    """The keyword arguments of ``join``, besides the columns and ``threads``."""

    max_cost: float | None
    similarity: bool
    min_similarity: float | None
    top: int | None


def _as_table(table: Any, on: Columns | None) -> tuple[Any, Columns | None]:
    """Turn a pandas or polars Series into a frame of one column, which is then the key."""
    if is_frame(table) or not hasattr(table, "to_frame"):
        return table, on
    name = table.name if table.name not in (None, "") else "text"
    return table.to_frame(name), name


def _cell_text(cell: Any) -> str:
    """Write one of several key cells. A missing value makes pandas hold whole numbers as floats."""
    if is_missing(cell):
        return ""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _keys(table: Any, on: Columns | None, side: str) -> list[Any]:
    """Return the text by which each row is matched. The cells of several columns are joined."""
    if not is_frame(table):
        if on is not None:
            raise TypeError(f"{side} is a {type(table).__name__}, which has no columns to join on")
        return as_list(table, side)
    if hasattr(table, "to_delayed"):
        raise TypeError(f"{side} is a Dask DataFrame: use noisy_text.dask.join")
    names = on if isinstance(on, list) else [on]
    for name in names:
        if name not in list(table.columns):
            columns = ", ".join(map(repr, table.columns))
            problem = "give on=" if name is None else f"{side} has no column {name!r}"
            raise ValueError(f"{problem}: choose among {columns}")
    cells = [as_list(table[name], f"{side}[{name!r}]") for name in names]
    if len(cells) > 1:
        cells = [list(map(_cell_text, column)) for column in cells]
    return _native.join_keys(cells)


class Search:
    """The left keys, indexed, and the rule for which pairs to keep. It can be sent to a worker."""

    def __init__(self, keys: list[Any], is_self_join: bool, options: JoinOptions) -> None:
        options = {**options, "costs": cost_rows(options.get("costs"))}
        self._arguments = (keys, is_self_join, options)
        scoring: Any = dict(options)
        max_cost = scoring.pop("max_cost", None)
        min_similarity = scoring.pop("min_similarity", None)
        top = scoring.pop("top", None)
        if top is not None and top < 1:
            raise ValueError(f"top is {top}, but must be at least 1")
        similarity = bool(scoring.pop("similarity", False))
        cutoff = _native.Cutoff(
            max_cost=max_cost, similarity=similarity, min_similarity=min_similarity
        )
        self.gives_similarity = cutoff.gives_similarity
        self.index = Index(keys, None, scoring, similarity=self.gives_similarity, skip_empty=True)
        self.metric = self.index.metric
        self.native = _native.Join(
            self.metric.native, cutoff=cutoff, top=top, is_self_join=is_self_join
        )

    def run(self, texts: list[str], first: int, threads: int | None) -> Pairs:
        """Return the pairs of ``texts``, which start at index ``first`` of the right texts."""
        return self.native.search(self.index.native, texts, first, threads)

    def __reduce__(self) -> tuple[Any, ...]:
        return Search, self._arguments


def _look_up(positions: Sequence[int], indices: "NDArray[Any]") -> Any:
    """Turn indices among the texts that are not missing into positions in their table."""
    import numpy as np

    if isinstance(positions, range):
        return indices.astype(np.intp)
    return np.asarray(positions, dtype=np.intp)[indices]


def _take(table: Any, positions: "NDArray[Any]", side: str, new_names: list[str | None]) -> Any:
    """Return the labels and the rows at ``positions``, with any ``new_names`` of the columns."""
    names = {old: new for old, new in zip(table.columns, new_names, strict=True) if new is not None}
    label = f"{side}_index"
    if hasattr(table, "iloc"):
        rows = table.iloc[positions].rename(columns=names)
        rows.insert(0, label, rows.index.to_flat_index())
        return rows.reset_index(drop=True)
    return table.rename(names).with_row_index(label)[positions]


class JoinJob:
    """One join: its inputs, and the conversion of its pairs into the result."""

    def __init__(
        self,
        left: Any,
        right: Any,
        on: Columns | None,
        right_on: Columns | None,
        options: JoinOptions,
    ) -> None:
        check_options(options, JoinOptions)
        if right is None and right_on is not None:
            raise TypeError("right_on needs a right table")
        self._left, left_on = _as_table(left, on)
        self._left_keys = _keys(self._left, left_on, "left")
        self._right, self._right_keys = self._left, self._left_keys
        if right is not None:
            self._right, right_on = _as_table(right, on if right_on is None else right_on)
            self._right_keys = _keys(self._right, right_on, "right")
        kinds = {(is_frame(table), hasattr(table, "iloc")) for table in (self._left, self._right)}
        if len(kinds) > 1:
            raise TypeError("give two pandas tables, two polars tables, or two lists")
        self.search = Search(self._left_keys, right is None, options)
        self.texts, self._right_positions = self.search.metric.to_present_strings(
            self._right_keys, "right", is_query=True, skip_empty=True
        )

    def result(self, parts: list[Pairs]) -> Any:
        """Return the joined table, given what the search found for each part of ``texts``."""
        import numpy as np

        search = self.search
        found = (np.concatenate(column) for column in zip(*parts, strict=True))
        left_indices, right_indices, costs = search.native.sort(*found)
        lefts = _look_up(search.index.positions, left_indices)
        rights = _look_up(self._right_positions, right_indices)
        scores = _native.similarities(costs) if search.gives_similarity else costs
        if not is_frame(self._left):
            lefts, rights = lefts.tolist(), rights.tolist()
            return matches_from_columns(
                len(costs),
                query=map(self._right_keys.__getitem__, rights),
                entry=map(self._left_keys.__getitem__, lefts),
                cost=costs.tolist(),
                query_index=rights,
                index=lefts,
                similarity=scores.tolist() if search.gives_similarity else repeat(None),
            )
        name = "similarity" if search.gives_similarity else "cost"
        if search.metric.counts_edits:
            scores = scores.astype(np.int64)
        left_names, right_names = _native.rename_columns(
            list(self._left.columns),
            list(self._right.columns),
            added=[name, "left_index", "right_index"],
        )
        sides = [
            _take(self._left, lefts, "left", left_names),
            _take(self._right, rights, "right", right_names),
        ]
        if hasattr(self._left, "iloc"):
            return sys.modules["pandas"].concat(sides, axis=1).assign(**{name: scores})
        return sides[0].hstack(sides[1]).with_columns(sys.modules["polars"].Series(name, scores))


def join(
    left: Any,
    right: Any = None,
    *,
    on: Columns | None = None,
    right_on: Columns | None = None,
    threads: int | None = None,
    **options: Unpack[JoinOptions],
) -> Any:
    """Return the rows of two tables whose cells are close, or the near duplicates of one table.

    The tables are pandas or polars DataFrames or Series. The result is a DataFrame with each row's
    label (``left_index``, ``right_index``) and columns, and the pair's ``cost`` or ``similarity``.
    Two lists give a list of ``Match``, with the ``entry`` and ``index`` from ``left``, and the
    ``query`` and ``query_index`` from ``right``. Under costs or a model, ``left`` has the correct
    texts. The cells of a table are compared trimmed and in NFC, and the strings of a list as they
    are. Missing values and blank strings never match.

    ``on``, ``right_on``
        The column to compare, and that of ``right`` if it differs. A list of columns is compared
        as one text.
    ``max_cost``, ``min_similarity``, ``top``
        Keep the pairs within this cutoff, and at most the ``top`` closest rows of ``left`` for each
        row of ``right``. With none of them, it keeps a cost of up to 1, a similarity from 0.9, or
        with a model the best match.
    ``similarity``
        Give a similarity from 0 to 1 instead of a cost. ``min_similarity`` implies it.

    ``Scoring`` lists the other keyword arguments.
    """
    check_non_negative("threads", threads)
    job = JoinJob(left, right, on, right_on, options)
    return job.result([job.search.run(job.texts, 0, threads)])
