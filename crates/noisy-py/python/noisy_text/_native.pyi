"""Types of the private extension module. Its Rust source, in ``src``, documents each method."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Unpack, final

from numpy.typing import NDArray

from noisy_text import _scoring
from noisy_text._inputs import Text

_Path = str | PathLike[str]

def distance(
    truth: Text,
    observed: Text,
    *,
    max_cost: float | None = None,
    **options: Unpack[_scoring.Scoring],
) -> float | None:
    """Return the cost of turning ``truth`` into ``observed``.

    The result is None if that is impossible or costs more than ``max_cost``. Each text is a string
    or a sequence of tokens. The default metric is Levenshtein distance; ``Scoring`` lists the
    keyword arguments that choose another.
    """

def files_under(folder: _Path) -> list[Path]: ...
def pair_folders(
    truth: _Path, observed: _Path
) -> tuple[list[tuple[str, Path, Path]], list[str], list[str]]: ...

@final
class Metric:
    def __init__(
        self,
        metric: str | None,
        costs: list[tuple[str, str, float]] | None,
        model: Model | None,
        unit: str | None,
        edit_counts: list[str | None],  # insertions, deletions, substitutions, transpositions
        transposition: list[float | None],  # cost, weight
    ) -> None: ...
    def distance(self, truth: str, observed: str, max_cost: float) -> float | None: ...
    def align(
        self, truth: str, observed: str
    ) -> list[tuple[str, float, int, int, int, int]] | None: ...
    def matrix(
        self,
        truths: list[str],
        observed: list[str],
        max_cost: float,
        dtype: str,
        threads: int | None,
    ) -> NDArray[Any]: ...

@final
class Dictionary:
    def __init__(
        self, metric: Metric, entries: list[str], frequencies: list[float] | None
    ) -> None: ...
    def search(
        self,
        queries: list[str],
        top: int,
        max_cost: float,
        threads: int | None,
        on_running_text: Callable[[str], object] | None,
    ) -> list[list[tuple[int, float]]]: ...

@final
class Finder:
    def __init__(
        self,
        words: list[str],
        metric: Metric,
        max_cost: float | None,
        cost_per_character: float,
        flags: list[bool],  # whole_words, ignore_case, join_lines, overlapping
    ) -> None: ...
    def find(self, text: str, threads: int | None) -> list[tuple[int, int, int, int, float]]: ...
    def bag(self, text: str, threads: int | None) -> list[tuple[int, int, float]]: ...

@final
class Model:
    def __init__(self, bytes: bytes) -> None: ...
    @staticmethod
    def load(path: _Path) -> Model: ...
    def save(self, path: _Path) -> None: ...
    def to_bytes(self) -> bytes: ...
    def to_json(self) -> str: ...
    def summary(self) -> tuple[str, str, int]: ...
    def errors(self, top: int | None) -> list[tuple[str, str, float, float | None]]: ...
    def sample(self, truths: list[str], seed: int) -> list[str]: ...

@final
class Corpus:
    def __init__(self, pairs: list[tuple[str, str, float]], unit: str) -> None: ...
    def symbols(self) -> list[str]: ...

@final
class Counts:
    def __init__(self, json: str) -> None: ...
    def to_json(self) -> str: ...
    def plus(self, other: Counts) -> Counts: ...
    def log_likelihood(self) -> float: ...

@final
class Trainer:
    def __init__(self, kind: str, smoothing: float | None, max_passes: int | None) -> None: ...
    def expected_counts(
        self, model: Model, shard: Corpus, first_pair: int, total_pairs: int, threads: int | None
    ) -> Counts: ...
    def train(
        self, symbols: list[str], unit: str, total_pairs: int, e_step: Callable[[Model], Counts]
    ) -> tuple[Model, list[tuple[int, str]]]: ...

@final
class CorrectorTrainer:
    def add_text(self, text: str) -> None: ...
    def add_words(self, words: list[str]) -> None: ...
    def train(
        self, pairs: list[tuple[str, str, float]], threads: int | None
    ) -> tuple[Model, str, list[str]]: ...

@final
class Corrector:
    def __init__(self, model: Model, min_confidence: float | None, keep: list[str]) -> None: ...
    def min_confidence(self) -> float: ...
    def correct(self, texts: list[str], threads: int | None) -> list[str]: ...
    def changes(
        self, texts: list[str], threads: int | None
    ) -> list[list[tuple[int, int, int, str, float, list[tuple[str, float]]]]]: ...

@final
class Document:
    def __init__(self, text: str) -> None: ...
    @staticmethod
    def from_tokens(sentences: list[list[tuple[str, str | None]]]) -> Document: ...
    @staticmethod
    def read(
        path: _Path,
        contents: str | None,
        choices: Sequence[str | None],  # format, level, encoding
        flags: Sequence[bool],  # dehyphenate, xpos, like_dinglehopper
    ) -> tuple[Document, list[str]]: ...
    def text(self) -> str: ...

@final
class Evaluation:
    def __init__(self, json: str) -> None: ...
    @staticmethod
    def run(
        pages: list[tuple[str, Document, Document]],
        choices: Sequence[str | None],  # like, unit, form, white_space
        flags: list[bool],  # ignore_case, ignore_punctuation, keep_text
        equivalences: list[tuple[str, str]],
        threads: int | None,
    ) -> Evaluation: ...
    @staticmethod
    def concatenate(parts: list[Evaluation]) -> Evaluation: ...
    def to_json(self) -> str: ...
    @staticmethod
    def from_notes(notes: list[str]) -> Evaluation: ...
    def notes(self) -> list[str]: ...
    def pages_json(self) -> str: ...
    def pooled_json(self) -> str: ...
    def confusions(self, level: str) -> list[tuple[str, str, int]]: ...
    def html(self, title: str, max_sections: int) -> str: ...
