"""Trained models, and the pairs and counts that they learn from."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, Self, overload

from noisy_text import _native
from noisy_text._inputs import Text, as_list, check_non_negative, is_missing, join_tokens, pair_rows

Unit = Literal["char", "grapheme", "word"]
Row = tuple[str, str, float]
Pairs = Iterable[tuple[Text, Text] | tuple[Text, Text, float]]


@dataclass(frozen=True, slots=True)
class LearnedError:
    """An error that a model has learned: the probability that ``truth`` is read as ``observed``.

    ``count`` is the expected number of occurrences in the training data, which only a DVHMM stores.
    In a ``joint`` model, ``probability`` is the joint probability of the edit, and is not
    conditional on ``truth``.
    """

    truth: str
    observed: str
    probability: float
    count: float | None


@dataclass(frozen=True, slots=True)
class HeldOut:
    """How a corrector did in cross-validation, at its default threshold.

    The pairs had ``errors_before`` errors in ``characters`` characters, and ``errors_after`` once
    corrected. Of their ``right_words``, correction made ``right_words_broken`` wrong. Given their
    truth, of ``words`` words, the corrector made ``changes_to_truth`` changes.
    """

    characters: int
    errors_before: int
    errors_after: int
    right_words: int
    right_words_broken: int
    words: int
    changes_to_truth: int

    @property
    def errors_removed(self) -> float:
        """The share of the errors that correction removed. It is negative if more were added."""
        return (self.errors_before - self.errors_after) / max(self.errors_before, 1)


@dataclass(frozen=True, slots=True)
class Spelling:
    """A consistent difference: the noisy text has ``observed`` where clean text has ``truth``."""

    truth: str
    observed: str


@dataclass(frozen=True, slots=True)
class NoisyText:
    """What training made of the noisy text.

    ``outcome`` is ``learned``, ``unknown_language`` or ``too_few_errors``. Of the ``characters``
    that were given, ``passes`` of EM over ``characters_used`` found ``errors_found`` errors.
    ``known_word_share`` is the share of their words that the clean text or the pairs have.
    ``spellings`` lists the differences that were taken for the collection's own spelling.
    """

    outcome: str
    characters: int
    characters_used: int
    known_word_share: float
    passes: int
    errors_found: int
    spellings: tuple[Spelling, ...]


def _to_string(text: Any, number: int, unit: str) -> str:
    if isinstance(text, str):
        return text
    words = join_tokens(text, f"a side of pair {number}")
    if unit != "word":
        raise TypeError(f"pair {number} has a list of tokens, but the unit is {unit}")
    return words


def _is_pair(pair: Any) -> bool:
    return isinstance(pair, tuple | list) and len(pair) in (2, 3)


def _is_complete(pair: Any) -> bool:
    return not (is_missing(pair[0]) or is_missing(pair[1]))


def default_unit(pairs: list[Any]) -> str | None:
    """Return the unit that the first complete pair suggests, or None if there is no such pair."""
    first = next((pair for pair in pairs if _is_pair(pair) and _is_complete(pair)), None)
    return None if first is None else "char" if isinstance(first[0], str) else "word"


def checked_rows(pairs: list[Any], unit: str, first_pair: int = 0) -> tuple[list[Row], list[int]]:
    """Return ``(truth, observed, weight)`` rows, and the numbers of those with a missing value.

    Those get the weight 0, so that every pair keeps its number, which starts at ``first_pair``.
    """
    rows, incomplete = [], []
    for number, pair in enumerate(pairs, first_pair):
        if not _is_pair(pair):
            raise TypeError(
                f"pair {number} is {pair!r:.40}, not (truth, observed) or (truth, observed, weight)"
            )
        if _is_complete(pair):
            truth, observed = _to_string(pair[0], number, unit), _to_string(pair[1], number, unit)
            rows.append((truth, observed, pair[2] if len(pair) > 2 else 1.0))
        else:
            rows.append(("", "", 0.0))
            incomplete.append(number)
    return rows, incomplete


def warn_of_incomplete_pairs(numbers: list[int], stacklevel: int) -> None:
    if numbers:
        warnings.warn(
            f"{len(numbers)} pairs have a missing value and were left out, starting with pair "
            f'{numbers[0]}: to learn from an empty text, give ""',
            stacklevel=stacklevel + 1,
        )


class Shard:
    """Training pairs, validated and split into symbols: a whole corpus or one partition of it."""

    def __init__(self, pairs: Any, unit: str | None, first_pair: int = 0) -> None:
        pairs = pair_rows(pairs)
        self.unit = unit or default_unit(pairs) or "char"
        self.rows, self.incomplete = checked_rows(pairs, self.unit, first_pair)
        self.corpus = _native.Corpus(self.rows, self.unit, first_pair)

    def __reduce__(self) -> tuple[Any, ...]:
        return Shard, (self.rows, self.unit), {"incomplete": self.incomplete}


class Counts:
    """The expected edit counts from one E-step of training.

    Counts that were computed with the same model can be added with ``+``.
    """

    def __init__(self, native: _native.Counts) -> None:
        self._native = native

    @property
    def log_likelihood(self) -> float:
        """The sum of ``ln p`` over the counted pairs, excluding any that are held out."""
        return self._native.log_likelihood()

    def __add__(self, other: "Counts") -> "Counts":
        return (
            Counts(self._native.plus(other._native))
            if isinstance(other, Counts)
            else NotImplemented
        )

    def __getstate__(self) -> str:
        return self._native.to_json()

    def __setstate__(self, state: str) -> None:
        self._native = _native.Counts(state)


class Model:
    """An immutable model of the errors in a text. Create one with ``train`` or ``Model.load``.

    A corrector that ``train`` has just returned has its cross-validated figures in ``held_out``
    if it had pairs, and what it learned from noisy text in ``noisy``. Neither is saved or pickled.
    """

    held_out: HeldOut | None = None
    noisy: NoisyText | None = None

    def __init__(self, native: _native.Model) -> None:
        if not isinstance(native, _native.Model):
            raise TypeError("to create a Model, call train or Model.load")
        self._native = native
        self.kind, self.unit, self._alphabet_size = native.summary()

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read a model file, such as ``noisy train`` writes, or a model exported as JSON."""
        return cls(_native.Model.load(path))

    @classmethod
    def from_json(cls, json: str) -> Self:
        """Restore a model from the output of ``to_json``."""
        return cls(_native.Model(json.encode()))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model file. An existing file is replaced only once the new one is complete."""
        self._native.save(path)

    def to_json(self) -> str:
        """Export the whole model as JSON, without loss. Of a corrector, export the error model."""
        if self.kind == "corrector":
            warnings.warn("the JSON omits the corrector's language model: use save", stacklevel=2)
        return self._native.to_json()

    def errors(self, top: int | None = None) -> list[LearnedError]:
        """Return the ``top`` learned errors, or all of them.

        Those of a DVHMM are sorted by count, and those of other models by probability.
        """
        check_non_negative("top", top)
        return [LearnedError(*error) for error in self._native.errors(top)]

    @overload
    def sample(self, truth: str, *, seed: int = 0) -> str: ...  # type: ignore[overload-overlap]
    @overload
    def sample(self, truth: Iterable[str], *, seed: int = 0) -> list[str]: ...
    def sample(self, truth: str | Iterable[str], *, seed: int = 0) -> str | list[str]:
        """Return a copy of a text, or of each of many texts, with random errors from the model.

        A single text is processed line by line, and keeps its line breaks.
        """
        check_non_negative("seed", seed)
        if isinstance(truth, str):
            return self._native.sample_lines(truth, seed)
        return self._native.sample(as_list(truth, "truth"), seed)

    def counts(self, pairs: Pairs, *, threads: int | None = None) -> Counts:
        """Return the expected edit counts of ``pairs`` under this model, holding out no pairs."""
        check_non_negative("threads", threads)
        trainer = _native.Trainer(self.kind)
        shard = Shard(pairs, self.unit)
        warn_of_incomplete_pairs(shard.incomplete, stacklevel=2)
        # A total of 0 pairs turns off the held-out split.
        return Counts(trainer.expected_counts(self._native, shard.corpus, 0, 0, threads))

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Model) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._native.summary())

    def __getstate__(self) -> bytes:
        return self._native.to_bytes()

    def __setstate__(self, state: bytes) -> None:
        Model.__init__(self, _native.Model(state))

    def __repr__(self) -> str:
        return f"<Model {self.kind}, {self._alphabet_size} symbols by {self.unit}>"
