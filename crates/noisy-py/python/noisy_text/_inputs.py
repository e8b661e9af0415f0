"""From what callers pass to the strings that the compiled part takes."""

import math
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any

Text = str | Sequence[Hashable]

_SURROGATES = range(0xD800, 0xE000)


def listed(items: Iterable[Any], name: str) -> list[Any]:
    """A string would pass for its characters, and a mapping or a DataFrame for its keys."""
    if isinstance(items, str | bytes | Mapping | PathLike) or hasattr(items, "columns"):
        raise TypeError(f"{name} must be a list or a column, not {type(items).__name__}")
    if hasattr(items, "readline"):
        return [line.rstrip("\r\n") for line in items]
    return items.tolist() if hasattr(items, "tolist") else list(items)


def frame_rows(frame: Any, names: list[str], optional: list[str]) -> list[Any]:
    """The columns with these names, or all of them if they have none."""
    if not all(isinstance(column, int) for column in frame.columns):
        if not set(names) <= set(frame.columns):
            raise ValueError(f"the DataFrame needs the columns {', '.join(names)}: rename them")
        frame = frame[names + [name for name in optional if name in frame.columns]]
    return list(frame.itertuples(index=False, name=None))


def pair_rows(pairs: Any) -> list[Any]:
    if hasattr(pairs, "itertuples"):
        return frame_rows(pairs, ["truth", "observed"], ["weight"])
    if isinstance(pairs, Mapping):
        return [
            (*key, value) if isinstance(key, tuple) else (key, value)
            for key, value in pairs.items()
        ]
    return listed(pairs, "pairs")


def tokens(text: Any, place: str) -> list[Any]:
    if isinstance(text, Sequence) or getattr(text, "ndim", 0) == 1:
        return list(text)
    raise TypeError(f"{place} is {text!r}, not a string or a list of tokens")


def as_words(text: Any, place: str) -> str:
    """Tokens with spaces between them."""
    words = tokens(text, place)
    for word in words:
        if not isinstance(word, str):
            raise TypeError(f"{place} has the token {word!r}; here tokens must be strings")
        if word.split() != [word]:
            raise ValueError(f"{place} has the token {word!r}, which is empty or holds white space")
    return " ".join(words)


class Characters:
    """Stands a character in for each distinct token."""

    def __init__(self) -> None:
        self._of: dict[Hashable, str] = {}

    def _new(self) -> str:
        number = len(self._of)
        number += len(_SURROGATES) if number >= _SURROGATES.start else 0
        if number > sys.maxunicode:
            raise ValueError("there are over a million distinct tokens")
        return chr(number)

    def learn(self, text: Any, place: str) -> str:
        known = self._of
        return "".join(
            known.get(token) or known.setdefault(token, self._new())
            for token in tokens(text, place)
        )

    def look_up(self, text: Any, place: str) -> str:
        """All new tokens share a character, which is enough to compare them with those learned."""
        other = self._new()
        return "".join(self._of.get(token, other) for token in tokens(text, place))


def cutoff(max_cost: float | None) -> float:
    if max_cost is None:
        return math.inf
    if not max_cost >= 0:
        raise ValueError(f"max_cost is {max_cost}, but must be 0 or more")
    return max_cost


def not_negative(name: str, value: int | None) -> None:
    if value is not None and value < 0:
        raise ValueError(f"{name} is {value}, but cannot be negative")


def check_options(options: Mapping[str, object], *kinds: Any) -> None:
    for name in options:
        if not any(name in kind.__optional_keys__ for kind in kinds):
            raise TypeError(f"unexpected keyword argument {name!r}")
