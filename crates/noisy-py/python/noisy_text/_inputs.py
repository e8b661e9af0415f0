"""Validation of callers' arguments, and their conversion to what the extension module takes.

A ``name`` parameter is what an error message calls the argument.
"""

import math
import sys
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any

Text = str | Sequence[Hashable]

_SURROGATES = range(0xD800, 0xE000)


def is_frame(table: object) -> bool:
    """Tell if ``table`` is a DataFrame of pandas, polars or Dask."""
    return hasattr(type(table), "columns") and not is_column(table)


def is_column(value: object) -> bool:
    """Tell if ``value`` is a Series of pandas or polars."""
    return hasattr(type(value), "to_frame")


def is_missing(value: object) -> bool:
    """Tell if ``value`` is None, NaN, or one of the missing values of pandas."""
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def labels_of(column: Any) -> list[Hashable] | None:
    """Return the labels of a pandas Series, or None for anything else."""
    return list(column.index) if hasattr(column, "iloc") else None


def warn_of_label_order(truths: Any, observed: Any, stacklevel: int) -> None:
    """Warn of two pandas Series that have the same labels in different orders."""
    if (
        hasattr(truths, "iloc")
        and hasattr(observed, "iloc")
        and not truths.index.equals(observed.index)
        and set(truths.index) == set(observed.index)
    ):
        warnings.warn(
            "the two Series have their labels in different orders, and are paired by position: "
            "to pair them by label, pass observed.loc[truth.index]",
            stacklevel=stacklevel + 1,
        )


def as_list(items: Iterable[Any], name: str) -> list[Any]:
    """Convert an iterable, a column or an open file to a list.

    Strings, mappings and DataFrames are rejected, because iterating over them would silently give
    their characters, keys or column names.
    """
    if isinstance(items, str | bytes | Mapping | PathLike) or is_frame(items):
        raise TypeError(f"{name} must be a list or a column, not {type(items).__name__}")
    if hasattr(items, "readline"):
        return [line.rstrip("\r\n") for line in items]
    if hasattr(items, "to_list"):
        values: list[Any] = items.to_list()
        return values
    return items.tolist() if hasattr(items, "tolist") else list(items)


def as_strings(items: Iterable[Any], name: str) -> list[str]:
    """Convert ``items`` as ``as_list`` does, and check that each is a string."""
    strings = as_list(items, name)
    for index, item in enumerate(strings):
        if not isinstance(item, str):
            raise TypeError(f"item {index} of {name} is {item!r:.40}, not a string")
    return strings


def frame_rows(frame: Any, names: list[str], optional: list[str]) -> list[Any]:
    """Return a DataFrame's rows as tuples of the columns ``names`` and any of ``optional``.

    If the columns are only numbered, all of them are returned in order.
    """
    if not all(isinstance(column, int) for column in frame.columns):
        if not set(names) <= set(frame.columns):
            raise ValueError(f"the DataFrame needs the columns {', '.join(names)}: rename them")
        frame = frame[names + [name for name in optional if name in frame.columns]]
    return list(frame.rows() if hasattr(frame, "iter_rows") else frame.itertuples(False, None))


def pair_rows(pairs: Any) -> list[Any]:
    """Convert training pairs, given as a DataFrame, a mapping or an iterable, to a list of rows."""
    if is_frame(pairs):
        return frame_rows(pairs, ["truth", "observed"], ["weight"])
    if isinstance(pairs, Mapping):
        return [
            (*key, value) if isinstance(key, tuple) else (key, value)
            for key, value in pairs.items()
        ]
    return as_list(pairs, "pairs")


def _token_list(text: Any, name: str) -> list[Any]:
    if isinstance(text, Sequence) or getattr(text, "ndim", 0) == 1 or is_column(text):
        return list(text)
    raise TypeError(f"{name} is {text!r}, not a string or a list of tokens")


def join_tokens(text: Any, name: str) -> str:
    """Join tokens with spaces, after checking that splitting the result gives them back."""
    words = _token_list(text, name)
    for word in words:
        if not isinstance(word, str):
            raise TypeError(f"{name} has the token {word!r}, but costs and models need strings")
        if word.split() != [word]:
            raise ValueError(f"{name} has the token {word!r}, which is empty or has white space")
    return " ".join(words)


class TokenEncoder:
    """Encodes token sequences as strings, by assigning one character to each distinct token."""

    def __init__(self) -> None:
        self._characters: dict[Hashable, str] = {}

    def _next_character(self) -> str:
        code_point = len(self._characters)
        if code_point >= _SURROGATES.start:
            code_point += len(_SURROGATES)
        if code_point > sys.maxunicode:
            raise ValueError("too many distinct tokens: the limit is about 1.1 million")
        return chr(code_point)

    def encode(self, text: Any, name: str) -> str:
        """Encode ``text``, and assign a new character to each new token."""
        characters = self._characters
        return "".join(
            characters.get(token) or characters.setdefault(token, self._next_character())
            for token in _token_list(text, name)
        )

    def encode_query(self, text: Any, name: str) -> str:
        """Encode ``text`` without storing its new tokens.

        All new tokens share one unassigned character. That is enough for comparing a query with
        texts that are already encoded, because none of those contains a new token.
        """
        unknown = self._next_character()
        return "".join(self._characters.get(token, unknown) for token in _token_list(text, name))


def check_non_negative(name: str, value: int | None) -> None:
    if value is not None and value < 0:
        raise ValueError(f"{name} is {value}, but cannot be negative")


def check_options(options: Mapping[str, object], *typed_dicts: Any) -> None:
    """Raise TypeError for a keyword argument that none of ``typed_dicts`` declares."""
    for name in options:
        if not any(name in typed_dict.__optional_keys__ for typed_dict in typed_dicts):
            raise TypeError(f"unexpected keyword argument {name!r}")
