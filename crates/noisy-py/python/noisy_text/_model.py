"""Error models and their training."""

import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, Self, overload

from noisy_text import _native
from noisy_text._inputs import Text, as_list, check_non_negative, join_tokens, pair_rows

Kind = Literal["dvhmm", "conditional", "joint", "dvhmm4", "dvhmm6"]
Unit = Literal["char", "grapheme", "word"]
Pairs = Iterable[tuple[Text, Text] | tuple[Text, Text, float]]
OnPass = Callable[[int, float], object]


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


class Shard:
    """Training pairs, validated and split into symbols: a whole corpus or one partition of it."""

    def __init__(self, pairs: Any, unit: str | None) -> None:
        self.rows: list[tuple[str, str, float]] = []
        self.unit = unit
        for number, pair in enumerate(pair_rows(pairs)):
            if not isinstance(pair, tuple | list) or len(pair) not in (2, 3):
                raise TypeError(
                    f"pair {number} is {pair!r:.40}, "
                    "not (truth, observed) or (truth, observed, weight)"
                )
            self.unit = self.unit or ("char" if isinstance(pair[0], str) else "word")
            self.rows.append(
                (
                    self._to_string(pair[0], number),
                    self._to_string(pair[1], number),
                    pair[2] if len(pair) > 2 else 1.0,
                )
            )
        self.corpus = _native.Corpus(self.rows, self.unit or "char")

    def _to_string(self, text: Any, number: int) -> str:
        if isinstance(text, str):
            return text
        words = join_tokens(text, f"a side of pair {number}")
        if self.unit != "word":
            raise TypeError(f"pair {number} has a list of tokens, but the unit is {self.unit}")
        return words

    def __reduce__(self) -> tuple[Any, ...]:
        return Shard, (self.rows, self.unit)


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
    """An immutable model of the errors in a text. Create one with ``train`` or ``Model.load``."""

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
        """Export the whole model as JSON, without loss."""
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
            parts = re.split(r"(\r\n?|\n)", truth)
            parts[::2] = self._native.sample(parts[::2], seed)
            return "".join(parts)
        return self._native.sample(as_list(truth, "truth"), seed)

    def counts(self, pairs: Pairs, *, threads: int | None = None) -> Counts:
        """Return the expected edit counts of ``pairs`` under this model, holding out no pairs."""
        check_non_negative("threads", threads)
        trainer = _native.Trainer(self.kind, None, None)
        corpus = Shard(pairs, self.unit).corpus
        # A total of 0 pairs turns off the held-out split.
        return Counts(trainer.expected_counts(self._native, corpus, 0, 0, threads))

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


@dataclass(frozen=True)
class Trainer:
    """The options of EM training, with the E-step and the loop that use them."""

    kind: str
    smoothing: float | None
    max_passes: int | None
    threads: int | None

    def native(self) -> _native.Trainer:
        """Validate the options, and return the native trainer."""
        check_non_negative("max_passes", self.max_passes)
        check_non_negative("threads", self.threads)
        return _native.Trainer(self.kind, self.smoothing, self.max_passes)

    def expected_counts(
        self, model: Model, shard: Shard, first_pair: int, total_pairs: int
    ) -> Counts:
        """Run the E-step on a shard that starts at index ``first_pair`` of the corpus."""
        return Counts(
            self.native().expected_counts(
                model._native, shard.corpus, first_pair, total_pairs, self.threads
            )
        )

    def train(
        self,
        symbols: list[str],
        unit: str | None,
        total_pairs: int,
        e_step: Callable[[Model], Counts],
        on_pass: OnPass | None,
    ) -> Model:
        """Run the EM loop, in which ``e_step`` returns the whole corpus's counts under a model."""
        passes = 0

        def one_pass(model: _native.Model) -> _native.Counts:
            nonlocal passes
            counts = e_step(Model(model))
            passes += 1
            if on_pass is not None:
                on_pass(passes, counts.log_likelihood)
            return counts._native

        model, skipped = self.native().train(symbols, unit or "char", total_pairs, one_pass)
        if skipped:
            index, reason = skipped[0]
            warnings.warn(
                f"{len(skipped)} pairs were left out, starting with pair {index} because {reason}",
                stacklevel=3,
            )
        return Model(model)


def train(
    pairs: Pairs,
    *,
    kind: Kind = "dvhmm",
    unit: Unit | None = None,
    smoothing: float | None = None,
    max_passes: int | None = None,
    on_pass: OnPass | None = None,
    threads: int | None = None,
) -> Model:
    """Train an error model on pairs of correct and observed text.

    ``pairs``
        ``(truth, observed)`` or ``(truth, observed, weight)`` tuples, a ``Counter`` of pairs, or a
        DataFrame with the columns ``truth``, ``observed`` and optionally ``weight``.
    ``kind``
        ``dvhmm``, a hidden Markov model of multi-character errors, is the most accurate.
        ``conditional``, a stochastic edit distance, is the fastest.
    ``unit``
        What counts as one symbol. The default is ``char``, or ``word`` for lists of tokens.
    ``smoothing``
        The smoothing strength. The default is 1 for a DVHMM, and otherwise 10.
    ``max_passes``
        The maximum number of EM iterations. The default is 15 for a DVHMM, and otherwise 100.
    ``on_pass``
        A function that is called with the number and the log-likelihood of each pass.
    ``threads``
        The number of threads. The default is one per core.
    """
    trainer = Trainer(kind, smoothing, max_passes, threads)
    shard = Shard(pairs, unit)
    total_pairs = len(shard.rows)
    return trainer.train(
        shard.corpus.symbols(),
        shard.unit,
        total_pairs,
        lambda model: trainer.expected_counts(model, shard, 0, total_pairs),
        on_pass,
    )
