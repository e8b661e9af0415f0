"""Training of error models and correctors."""

import json
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from typing import Literal

from noisy_text import _native
from noisy_text._documents import emit_notes, files_of, read_document
from noisy_text._inputs import as_list, as_strings, check_non_negative
from noisy_text._model import Counts, HeldOut, Model, Pairs, Shard, Unit, checked_rows

Kind = Literal["dvhmm", "conditional", "joint", "dvhmm4", "dvhmm6", "corrector"]
OnPass = Callable[[int, float], object]
CleanText = str | PathLike[str] | Iterable[str | PathLike[str]]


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


def _clean_texts(text: CleanText) -> Iterator[str]:
    """Yield each string, and the text of each file or of the files in each folder."""
    for item in [text] if isinstance(text, str | PathLike) else as_list(text, "text"):
        if isinstance(item, PathLike):
            notes: list[str] = []
            for file in files_of(item, notes):
                document, read_notes = read_document(file, None, {})
                notes.extend(read_notes)
                yield document.text()
            emit_notes(notes)
        elif not isinstance(item, str):
            raise TypeError(f"text has the item {item!r:.40}, which is not a string or a path")
        elif item is text and os.path.exists(item):
            raise ValueError(f"text is the string {item!r}: to read that path, pass a pathlib.Path")
        else:
            yield item


def _train_corrector(
    pairs: Pairs, text: CleanText | None, words: Iterable[str] | None, threads: int | None
) -> Model:
    check_non_negative("threads", threads)
    rows, _ = checked_rows(pairs, "char")
    trainer = _native.CorrectorTrainer()
    for clean in _clean_texts([] if text is None else text):
        trainer.add_text(clean)
    trainer.add_words(as_strings([] if words is None else words, "words"))
    native, held_out, notes = trainer.train(rows, threads)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    model = Model(native)
    model.held_out = HeldOut(**json.loads(held_out))
    return model


def train(
    pairs: Pairs,
    *,
    kind: Kind | None = None,
    text: CleanText | None = None,
    words: Iterable[str] | None = None,
    unit: Unit | None = None,
    smoothing: float | None = None,
    max_passes: int | None = None,
    on_pass: OnPass | None = None,
    threads: int | None = None,
) -> Model:
    """Train an error model or a corrector on pairs of correct and observed text.

    ``pairs``
        ``(truth, observed)`` or ``(truth, observed, weight)`` tuples, a ``Counter`` of pairs, or a
        DataFrame with the columns ``truth``, ``observed`` and optionally ``weight``.
    ``kind``
        ``dvhmm``, a hidden Markov model of multi-character errors, is the most accurate.
        ``conditional``, a stochastic edit distance, is the fastest. ``Corrector`` needs a
        ``corrector``, which adds a language model to a ``dvhmm``. The default is ``corrector``
        if ``text`` or ``words`` is given, and otherwise ``dvhmm``.
    ``text``
        Clean text, from which a corrector learns the language: a string, a ``pathlib.Path`` of a
        file or a folder, or a list of those.
    ``words``
        Correct words for a corrector to know.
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
    has_language = text is not None or words is not None
    if kind is None:
        kind = "corrector" if has_language else "dvhmm"
    if kind == "corrector":
        if unit not in (None, "char") or (smoothing, max_passes, on_pass) != (None, None, None):
            raise ValueError("a corrector takes none of unit, smoothing, max_passes and on_pass")
        return _train_corrector(pairs, text, words, threads)
    if has_language:
        raise ValueError("only a corrector learns from text and words: leave out kind")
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
