"""Types of the private extension module. Its Rust source, in ``src``, documents each method."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Unpack, final

from numpy.typing import NDArray

from noisy_text import _metric
from noisy_text._inputs import Text

_Path = str | PathLike[str]
_Quality = tuple[int, float, float | None]

def distance(
    truth: Text,
    observed: Text,
    *,
    max_cost: float | None = None,
    **options: Unpack[_metric.Scoring],
) -> float | None:
    """Return the cost of turning ``truth`` into ``observed``.

    The result is None if that is impossible or costs more than ``max_cost``, or if a text is
    missing. Each text is a string or a sequence of tokens. The default metric is Levenshtein
    distance; ``Scoring`` lists the keyword arguments that choose another.
    """

def similarity(
    truth: Text,
    observed: Text,
    *,
    min_similarity: float | None = None,
    **options: Unpack[_metric.Scoring],
) -> float | None:
    """Return the similarity of two texts, from 0 to 1.

    The result is None if it is below ``min_similarity``, or if a text is missing. That of an edit
    distance is 1 minus the distance divided by its greatest possible value. ``Scoring`` lists the
    other keyword arguments, of which costs, models and constraints have no similarity.
    """

def documents_at(path: _Path) -> tuple[list[Path], list[Note]]: ...
def start_with_ids(lines: list[str]) -> bool: ...
def pair_folders(
    truth: _Path, observed: _Path
) -> tuple[list[tuple[str, Path, Path]], list[Note], list[Note]]: ...
def similarities(costs: NDArray[Any]) -> NDArray[Any]: ...
def join_keys(columns: list[list[Any]]) -> list[Any]: ...
def blank_keys(keys: list[Any]) -> list[int]: ...
def rename_columns(
    left: list[Any], right: list[Any], *, added: list[str]
) -> list[list[str | None]]: ...

@final
class Note:
    def __init__(self, json: str) -> None: ...
    @staticmethod
    def left_out(name: str, cause: str) -> Note: ...
    @staticmethod
    def summarize(notes: list[Note]) -> list[str]: ...
    def to_json(self) -> str: ...

@final
class Cutoff:
    def __init__(
        self,
        *,
        max_cost: float | None = None,
        similarity: bool = False,
        min_similarity: float | None = None,
    ) -> None: ...
    @property
    def gives_similarity(self) -> bool: ...
    @property
    def highest_cost(self) -> float: ...
    def similarity_within(self, cost: float | None) -> float | None: ...

@final
class Reading:
    def __init__(
        self,
        *,
        format: str | None,
        level: str | None,
        encoding: str | None,
        dehyphenate: bool,
        xpos: bool,
        like_dinglehopper: bool,
    ) -> None: ...

@final
class Metric:
    def __init__(
        self,
        *,
        metric: str | None,
        costs: list[tuple[str, str, float]] | None,
        model: Model | None,
        unit: str | None,
        insertions: str | None,
        deletions: str | None,
        substitutions: str | None,
        transpositions: str | None,
        transposition_cost: float | None,
        transposition_weight: float | None,
        closed: bool,
        normalized: bool,
        similarity: bool,
        ignore_case: bool,
    ) -> None: ...
    @property
    def counts_edits(self) -> bool: ...
    def distance(self, truth: str, observed: str, max_cost: float) -> float | None: ...
    def align(
        self, truth: str, observed: str
    ) -> list[tuple[str, float, int, int, int, int]] | None: ...
    def pairwise(
        self, truths: list[str], observed: list[str], max_cost: float, threads: int | None
    ) -> NDArray[Any]: ...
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
        *,
        top: int,
        max_cost: float,
        threads: int | None,
        on_running_text: Callable[[str], object] | None,
    ) -> list[list[tuple[int, float, float | None]]]: ...

_Pairs = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]

@final
class Join:
    def __init__(
        self, metric: Metric, *, cutoff: Cutoff, top: int | None, is_self_join: bool
    ) -> None: ...
    @staticmethod
    def check_size(pairs: int) -> None: ...
    def search(
        self, left: Dictionary, right: list[str], first: int, threads: int | None
    ) -> _Pairs: ...
    def sort(self, left: NDArray[Any], right: NDArray[Any], costs: NDArray[Any]) -> _Pairs: ...

@final
class Finder:
    def __init__(
        self,
        words: list[str],
        metric: Metric,
        *,
        max_cost: float | None,
        cost_per_character: float,
        whole_words: bool,
        ignore_case: bool,
        join_lines: bool,
        overlapping: bool,
    ) -> None: ...
    def find(
        self, text: str, page: Page | None, threads: int | None
    ) -> list[tuple[int, int, int, int, float, str, int | None, list[list[float]]]]: ...
    def bag(self, text: str, threads: int | None) -> list[tuple[int, int, float]]: ...

@final
class HitsPage:
    def __init__(self, finder: Finder, inputs: Sequence[_Path], images: _Path | None) -> None: ...
    def add(self, path: _Path, file: Page, threads: int | None) -> None: ...
    def html(self, threads: int | None) -> tuple[str, list[Note]]: ...

@final
class Page:
    @staticmethod
    def read(path: _Path, reading: Reading) -> tuple[Page, list[Note]]: ...
    def text(self) -> str: ...
    def format(self) -> str: ...
    def segments(
        self,
    ) -> list[tuple[str, int, int, int, list[float] | None, float | None, tuple[int, int]]]: ...
    def write(self, path: _Path, text: str) -> None: ...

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
    def sample_lines(self, text: str, seed: int) -> str: ...

@final
class Corpus:
    def __init__(self, pairs: list[tuple[str, str, float]], unit: str, first_pair: int) -> None: ...
    def symbols(self) -> list[str]: ...

@final
class Counts:
    def __init__(self, json: str) -> None: ...
    def to_json(self) -> str: ...
    def plus(self, other: Counts) -> Counts: ...
    def log_likelihood(self) -> float: ...

@final
class Trainer:
    def __init__(
        self, kind: str, *, smoothing: float | None = None, max_passes: int | None = None
    ) -> None: ...
    def expected_counts(
        self, model: Model, shard: Corpus, first_pair: int, total_pairs: int, threads: int | None
    ) -> Counts: ...
    def train(
        self, symbols: list[str], unit: str, total_pairs: int, e_step: Callable[[Model], Counts]
    ) -> tuple[Model, list[tuple[int, str]]]: ...

@final
class NoisySample:
    def __init__(self, seed: int) -> None: ...
    def add_text(self, text: str) -> None: ...
    def add_file(
        self, path: _Path, *, encoding: str | None, skip_bad_files: bool
    ) -> list[Note]: ...
    def to_part(self) -> tuple[list[str], int]: ...
    def add_part(self, passages: list[str], characters: int) -> None: ...

@final
class CorrectorTrainer:
    def set_noisy(self, sample: NoisySample) -> None: ...
    def add_text(self, text: str) -> None: ...
    def add_file(self, path: _Path, *, encoding: str | None) -> list[Note]: ...
    def check_clean_text(self, *, has_pairs: bool) -> None: ...
    def add_words(self, words: list[str]) -> None: ...
    def train(
        self, pairs: list[tuple[str, str, float]], threads: int | None
    ) -> tuple[Model, str, list[Note]]: ...

@final
class Corrector:
    def __init__(self, model: Model, *, min_confidence: float | None, keep: list[str]) -> None: ...
    def min_confidence(self) -> float: ...
    def qualities(self, texts: list[str], threads: int | None) -> list[_Quality]: ...
    def line_qualities(self, text: str, threads: int | None) -> list[_Quality]: ...
    def html(self, names: list[str], texts: list[str], threads: int | None) -> str: ...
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
        path: _Path, contents: str | None, reading: Reading
    ) -> tuple[Document, list[Note]]: ...
    def text(self) -> str: ...

@final
class TextPair:
    def __init__(self, name: str, truth: str, observed: str) -> None: ...
    @staticmethod
    def from_documents(
        name: str,
        truth: Document,
        observed: Document,
        *,
        lines: bool,
        like_jiwer: bool,
        in_folders: bool,
    ) -> tuple[list[TextPair], list[Note]]: ...
    def parts(self) -> list[tuple[str, str]]: ...
    def with_parts(self, parts: list[tuple[str, str]]) -> TextPair: ...

@final
class Evaluator:
    def __init__(
        self,
        *,
        like: str | None,
        unit: str | None,
        form: str | None,
        white_space: str | None,
        split_words: str | None,
        ignore_case: bool,
        ignore_punctuation: bool,
        equivalences: list[tuple[str, str]],
        word_equivalences: list[tuple[str, str]],
    ) -> None: ...
    def error_rate(
        self, truths: list[str], observed: list[str], by_words: bool, threads: int | None
    ) -> tuple[float | None, list[Note]]: ...

@final
class Comparison:
    def __init__(
        self,
        systems: list[tuple[str, Evaluation]],
        group_of: dict[str, str] | None,
        threads: int | None,
    ) -> None: ...
    def scores_json(self) -> str: ...
    def notes(self) -> list[Note]: ...
    def html(self, title: str, notes: list[Note]) -> str: ...

@final
class Evaluation:
    def __init__(self, json: str) -> None: ...
    @staticmethod
    def run(
        pairs: list[TextPair],
        evaluator: Evaluator,
        *,
        keep_text: bool,
        rates_only: bool,
        threads: int | None,
    ) -> Evaluation: ...
    @staticmethod
    def concatenate(parts: list[Evaluation]) -> Evaluation: ...
    def to_json(self) -> str: ...
    @staticmethod
    def from_notes(notes: list[Note]) -> Evaluation: ...
    def notes(self) -> list[Note]: ...
    def pages_json(self) -> str: ...
    def pooled_json(self, with_intervals: bool) -> str: ...
    def names(self) -> list[str]: ...
    def speakers(self) -> list[str]: ...
    def look_up_groups(self, groups: dict[str, str]) -> list[str]: ...
    def groups_json(self, labels: list[str]) -> str: ...
    def aligned_lines(self) -> str | None: ...
    def confusions(self, level: str) -> list[tuple[str, str, int]]: ...
    def html(self, title: str, max_sections: int) -> str: ...
