"""Training of correctors, from pairs, noisy text and clean text."""

import json
import os
import warnings
from collections.abc import Iterable, Iterator
from os import PathLike

from noisy_text import _native
from noisy_text._documents import emit_notes, files_of, read_document
from noisy_text._inputs import as_list, as_strings, check_non_negative, pair_rows
from noisy_text._model import (
    HeldOut,
    Model,
    NoisyText,
    Pairs,
    checked_rows,
    warn_of_incomplete_pairs,
)

Texts = str | PathLike[str] | Iterable[str | PathLike[str]]


def list_texts(texts: Texts, name: str, notes: list[str]) -> list[str | PathLike[str]]:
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


def _read_texts(texts: Texts, name: str, notes: list[str]) -> Iterator[str]:
    """Yield each string, and the text of each file or of the files in each folder."""
    for item in list_texts(texts, name, notes):
        if isinstance(item, str):
            yield item
        else:
            document, read_notes = read_document(item, None, {})
            notes.extend(read_notes)
            yield document.text()


def sample_noisy(noisy: Texts, seed: int, notes: list[str]) -> _native.NoisySample:
    """Return the sample of the noisy text that training learns from."""
    check_non_negative("seed", seed)
    sample = _native.NoisySample(seed)
    for text in _read_texts(noisy, "noisy", notes):
        sample.add_text(text)
    return sample


def train_corrector(
    pairs: Pairs | None,
    text: Texts | None,
    words: Iterable[str] | None,
    noisy: Texts | None,
    seed: int,
    threads: int | None,
) -> Model:
    """Train a corrector, and emit the warnings about its inputs."""
    check_non_negative("threads", threads)
    rows, incomplete = checked_rows([] if pairs is None else pair_rows(pairs), "char")
    warn_of_incomplete_pairs(incomplete, stacklevel=3)
    trainer = _native.CorrectorTrainer()
    notes: list[str] = []
    for clean in _read_texts([] if text is None else text, "text", notes):
        trainer.add_text(clean)
    trainer.add_words(as_strings([] if words is None else words, "words"))
    if noisy is not None:
        trainer.set_noisy(sample_noisy(noisy, seed, notes))
    emit_notes(notes)

    native, report_json, training_notes = trainer.train(rows, threads)
    for note in training_notes:
        warnings.warn(note, stacklevel=3)
    model = Model(native)
    report = json.loads(report_json)
    if report["held_out"]:
        model.held_out = HeldOut(**report["held_out"])
    if learned := report["noisy"]:
        spellings = tuple((spelling["from"], spelling["to"]) for spelling in learned["spellings"])
        model.noisy = NoisyText(**{**learned, "spellings": spellings})
    return model
