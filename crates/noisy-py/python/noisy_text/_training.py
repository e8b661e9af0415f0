"""Training of error models and correctors."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from noisy_text import _native
from noisy_text._corrector_training import Sampler, Texts, train_corrector
from noisy_text._inputs import check_non_negative
from noisy_text._model import Counts, Model, Pairs, Shard, Unit, warn_of_incomplete_pairs

Kind = Literal["dvhmm", "conditional", "joint", "dvhmm4", "dvhmm6", "corrector"]
OnPass = Callable[[int, float], object]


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
        return _native.Trainer(self.kind, smoothing=self.smoothing, max_passes=self.max_passes)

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
        unit: str,
        total_pairs: int,
        e_step: Callable[[Model], Counts],
        on_pass: OnPass | None,
        incomplete: list[int],
    ) -> Model:
        """Run the EM loop, in which ``e_step`` returns the whole corpus's counts under a model.

        ``incomplete`` has the numbers of the pairs with a missing value.
        """
        warn_of_incomplete_pairs(incomplete, stacklevel=3)
        passes = 0

        def one_pass(model: _native.Model) -> _native.Counts:
            nonlocal passes
            counts = e_step(Model(model))
            passes += 1
            if on_pass is not None:
                on_pass(passes, counts.log_likelihood)
            return counts._native

        model, skipped = self.native().train(symbols, unit, total_pairs, one_pass)
        reported = set(incomplete)
        if skipped := [pair for pair in skipped if pair[0] not in reported]:
            index, reason = skipped[0]
            warnings.warn(
                f"{len(skipped)} pairs were left out, starting with pair {index} because {reason}",
                stacklevel=3,
            )
        return Model(model)


def train(
    pairs: Pairs | None = None,
    *,
    kind: Kind | None = None,
    text: Texts | None = None,
    words: Iterable[str] | None = None,
    noisy: Texts | None = None,
    seed: int = 0,
    encoding: str | None = None,
    skip_bad_files: bool = False,
    unit: Unit | None = None,
    smoothing: float | None = None,
    max_passes: int | None = None,
    on_pass: OnPass | None = None,
    threads: int | None = None,
) -> Model:
    """Train an error model or a corrector on pairs or on noisy text alone.

    ``pairs``
        ``(truth, observed)`` or ``(truth, observed, weight)`` tuples, a ``Counter`` of pairs, or a
        pandas or polars DataFrame with the columns ``truth``, ``observed`` and optionally
        ``weight``. A pair with a missing value is left out, with a warning. The function ``pairs``
        reads them from two files or folders.
    ``kind``
        ``dvhmm``, a hidden Markov model of multi-character errors, is the most accurate.
        ``conditional``, a stochastic edit distance, is the fastest. ``Corrector`` needs a
        ``corrector``, which adds a language model to a ``dvhmm``. The default is ``corrector``
        if ``text``, ``words`` or ``noisy`` is given, and otherwise ``dvhmm``.
    ``text``
        Clean text, from which a corrector learns the language: a string, a ``pathlib.Path`` of a
        file or a folder, or a list of those.
    ``words``
        Correct words for a corrector to know.
    ``noisy``
        Noisy text with no truth, given like ``text``. A corrector learns the errors from a sample
        of it, and then needs ``text`` but no pairs.
    ``seed``
        The seed of that sample.
    ``encoding``
        The encoding of the files of ``text`` and ``noisy`` that are not UTF-8.
    ``skip_bad_files``
        Warn about a file of ``noisy`` that cannot be read, instead of raising an error.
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
    if pairs is None and noisy is None:
        raise TypeError("there is nothing to learn the errors from: give pairs, or noisy and text")
    has_language = text is not None or words is not None or noisy is not None
    if kind is None:
        kind = "corrector" if has_language else "dvhmm"
    if kind == "corrector":
        if unit not in (None, "char") or (smoothing, max_passes, on_pass) != (None, None, None):
            raise ValueError("a corrector takes none of unit, smoothing, max_passes and on_pass")
        sampler = Sampler(seed, encoding, skip_bad_files)
        return train_corrector(pairs, text, words, noisy, sampler, threads)
    if has_language:
        raise ValueError("only a corrector learns from text, words and noisy: leave out kind")
    trainer = Trainer(kind, smoothing, max_passes, threads)
    shard = Shard(pairs, unit)
    total_pairs = len(shard.rows)
    return trainer.train(
        shard.corpus.symbols(),
        shard.unit,
        total_pairs,
        lambda model: trainer.expected_counts(model, shard, 0, total_pairs),
        on_pass,
        shard.incomplete,
    )
