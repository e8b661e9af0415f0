"""Training of correctors, from pairs, noisy text and clean text."""

import json
import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os import PathLike

from noisy_text import _native
from noisy_text._documents import emit_notes, files_of, read_document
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


def _read_texts(
    texts: Texts, name: str, notes: list[str], encoding: str | None, skip_bad_files: bool = False
) -> Iterator[str]:
    """Yield each string, and the text of each file or of the files in each folder."""
    for item in list_texts(texts, name, notes):
        if isinstance(item, str):
            yield item
            continue
        try:
            document, read_notes = read_document(item, None, {"encoding": encoding})
        except (OSError, ValueError) as error:
            if not skip_bad_files:
                raise
            notes.append(str(error))
        else:
            notes.extend(read_notes)
            yield document.text()


@dataclass(frozen=True)
class Sampler:
    """The options by which noisy text is read and sampled."""

    seed: int
    encoding: str | None
    skip_bad_files: bool

    def sample(self, noisy: Texts, notes: list[str]) -> _native.NoisySample:
        """Return the sample of the noisy text that training learns from."""
        check_non_negative("seed", self.seed)
        sample = _native.NoisySample(self.seed)
        for text in _read_texts(noisy, "noisy", notes, self.encoding, self.skip_bad_files):
            sample.add_text(text)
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
    notes: list[str] = []
    has_text = False
    for clean in _read_texts([] if text is None else text, "text", notes, sampler.encoding):
        has_text = has_text or bool(clean.strip())
        trainer.add_text(clean)
    if text is not None and not has_text:
        raise ValueError('text is blank: give some, or leave it out and pass kind="corrector"')
    if words is not None:
        if not (word_list := as_strings(words, "words")):
            raise ValueError("the word list is empty")
        trainer.add_words(word_list)
    if noisy is not None:
        trainer.set_noisy(sampler.sample(noisy, notes))
    emit_notes(notes)

    native, report_json, training_notes = trainer.train(rows, threads)
    for note in training_notes:
        warnings.warn(note, stacklevel=3)
    model = Model(native)
    report = json.loads(report_json)
    if report["held_out"]:
        model.held_out = HeldOut(**report["held_out"])
    if learned := report["noisy"]:
        spellings = tuple(Spelling(found["from"], found["to"]) for found in learned["spellings"])
        model.noisy = NoisyText(**{**learned, "spellings": spellings})
    return model
