"""Training of correctors, from pairs, noisy text and clean text."""

import json
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike

from noisy_text import _native
from noisy_text._documents import emit_notes, files_of
from noisy_text._inputs import as_list, as_strings, check_non_negative, pair_rows
from noisy_text._model import (
    HeldOut,
    Model,
    NoisyText,
    Pairs,
    Spelling,
    checked_rows,
    warn_of_incomplete_pairs,
)
from noisy_text._native import NoisySample, Note

Texts = str | PathLike[str] | Iterable[str | PathLike[str]]


def list_texts(texts: Texts, name: str, notes: list[Note]) -> list[str | PathLike[str]]:
    """Return the strings and the files of the argument ``name``, with its folders expanded."""
    listed: list[str | PathLike[str]] = []
    for item in [texts] if isinstance(texts, str | PathLike) else as_list(texts, name):
        if isinstance(item, PathLike):
            listed.extend(files_of(item, notes))
        elif not isinstance(item, str):
            raise TypeError(f"{name} has the item {item!r:.40}, which is not a string or a path")
        elif item is texts and os.path.exists(item):
            raise ValueError(
                f"{name} is the string {item!r}: to read that path, pass a pathlib.Path"
            )
        else:
            listed.append(item)
    return listed


@dataclass(frozen=True)
class Sampler:
    """The options by which noisy text is read and sampled."""

    seed: int
    encoding: str | None
    skip_bad_files: bool

    def sample(self, noisy: Texts | NoisySample, notes: list[Note]) -> NoisySample:
        """Return the sample of the noisy text that training learns from."""
        # Training on a cluster passes the sample that its workers took.
        if isinstance(noisy, NoisySample):
            return noisy
        check_non_negative("seed", self.seed)
        sample = NoisySample(self.seed)
        for item in list_texts(noisy, "noisy", notes):
            if isinstance(item, str):
                sample.add_text(item)
            else:
                notes += sample.add_file(
                    item, encoding=self.encoding, skip_bad_files=bool(self.skip_bad_files)
                )
        return sample


def train_corrector(
    pairs: Pairs | None,
    text: Texts | None,
    words: Iterable[str] | None,
    noisy: Texts | None,
    sampler: Sampler,
    threads: int | None,
) -> Model:
    """Train a corrector, and emit the warnings about its inputs."""
    check_non_negative("threads", threads)
    rows, incomplete = checked_rows([] if pairs is None else pair_rows(pairs), "char")
    warn_of_incomplete_pairs(incomplete, stacklevel=3)
    trainer = _native.CorrectorTrainer()
    notes: list[Note] = []
    if text is not None:
        for item in list_texts(text, "text", notes):
            if isinstance(item, str):
                trainer.add_text(item)
            else:
                notes += trainer.add_file(item, encoding=sampler.encoding)
        trainer.check_clean_text(has_pairs=pairs is not None)
    if words is not None:
        trainer.add_words(as_strings(words, "words"))
    if noisy is not None:
        trainer.set_noisy(sampler.sample(noisy, notes))
    emit_notes(notes)

    native, report_json, training_notes = trainer.train(rows, threads)
    for note in training_notes:
        warnings.warn(str(note), stacklevel=3)
    model = Model(native)
    report = json.loads(report_json)
    if report["held_out"]:
        model.held_out = HeldOut(**report["held_out"])
    if learned := report["noisy"]:
        spellings = tuple(Spelling(found["from"], found["to"]) for found in learned["spellings"])
        model.noisy = NoisyText(**{**learned, "spellings": spellings})
    return model
