"""The word and character error rates alone."""

from typing import Any, Unpack

from noisy_text._documents import emit_notes
from noisy_text._inputs import as_list, check_options, is_column
from noisy_text._native import Note
from noisy_text._pairs import (
    Pages,
    PairOptions,
    native_evaluator,
    pair_pages,
    parses_strings,
    read_pairs,
    warn_of_likely_mistakes,
)

_DEFAULT_EVALUATOR = native_evaluator({})


def _plain_strings(side: Any) -> list[str] | None:
    """Return a string, or a list or column that has only strings, as a list."""
    if isinstance(side, str):
        return [side]
    items = as_list(side, "the pages") if hasattr(side, "tolist") or is_column(side) else side
    return items if isinstance(items, list) and set(map(type, items)) <= {str} else None


def _error_rate(
    truth: Pages, observed: Pages, by_words: bool, threads: int | None, options: PairOptions
) -> float | None:
    check_options(options, PairOptions)
    evaluator = native_evaluator(options) if options else _DEFAULT_EVALUATOR
    notes: list[Note] = []
    truths, hypotheses = _plain_strings(truth), _plain_strings(observed)
    if (
        truths is not None
        and hypotheses is not None
        and len(truths) == len(hypotheses)
        and not (options and (parses_strings(options) or options.get("processor")))
    ):
        warn_of_likely_mistakes(truth, observed, stacklevel=3)
    else:
        pages, notes = pair_pages(truth, observed, options)
        parts = [part for pair in read_pairs(pages, options, notes) for part in pair.parts()]
        truths, hypotheses = [part[0] for part in parts], [part[1] for part in parts]
    rate, word_notes = evaluator.error_rate(truths, hypotheses, by_words, threads)
    if notes or word_notes:
        emit_notes(notes + word_notes, stacklevel=3)
    return rate


def wer(
    truth: Pages, observed: Pages, *, threads: int | None = None, **options: Unpack[PairOptions]
) -> float | None:
    """Return the word error rate, or None if the truth has no words.

    The arguments are those of ``evaluate``. For lists, the rate is pooled: all the errors, divided
    by all the words of the truth.
    """
    return _error_rate(truth, observed, True, threads, options)


def cer(
    truth: Pages, observed: Pages, *, threads: int | None = None, **options: Unpack[PairOptions]
) -> float | None:
    """Return the character error rate, as ``wer`` does for words."""
    return _error_rate(truth, observed, False, threads, options)
