"""The inputs of an evaluation: its options, and the pairing of truths with observed texts."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict, Unpack

from noisy_text import _native
from noisy_text._documents import Document, Format, Reading, emit_notes, read_document
from noisy_text._inputs import as_list, check_options, is_missing, warn_of_label_order
from noisy_text._native import Note

Page = str | os.PathLike[str] | Document
Pages = Page | Iterable[Page]
NamedPage = tuple[str, Page, Page]

# The number of strings at the start of a list that are searched for utterance ids.
_SAMPLE_LINES = 10


class Counting(TypedDict, total=False):
    """The keyword arguments of ``evaluate`` that decide what counts as an error.

    ``like``
        Normalise text and count errors as this tool does.
    ``unit``
        What counts as one character: a code point (``char``), or by default a grapheme cluster.
    ``form``
        The Unicode normalisation form. The default is ``nfc``.
    ``white_space``
        How white space is normalised. By default each run is collapsed to one space.
    ``split_words``
        Split words at white space (the default), at Unicode word boundaries, or also around each
        Han or kana character (``mixed``).
    ``ignore_case``, ``ignore_punctuation``
        Fold the case of both texts, or remove their punctuation.
    ``equivalences``, ``word_equivalences``
        Replacements ``{from: to}`` in both texts: anywhere, or of whole words and phrases.
    ``processor``
        A function from a string to a string, such as Whisper's normaliser. It is applied to each
        text before the other steps. A text with its own tokens and tags loses them.
    """

    like: Literal["jiwer", "dinglehopper"] | None
    unit: Literal["char", "grapheme"] | None
    form: Literal["nfc", "nfd", "nfkc", "unchanged"] | None
    white_space: Literal["collapse", "trim", "remove", "keep"] | None
    split_words: Literal["space", "unicode", "mixed"] | None
    ignore_case: bool
    ignore_punctuation: bool
    equivalences: Mapping[str, str]
    word_equivalences: Mapping[str, str]
    processor: Callable[[str], str] | None


class PairOptions(Counting, Reading, total=False):
    """The keyword arguments that ``evaluate``, ``wer``, ``cer`` and ``compare`` share."""

    truth_format: Format | None
    observed_format: Format | None
    xpos: bool
    lines: bool
    skip_bad_files: bool


def native_evaluator(options: Mapping[str, Any]) -> _native.Evaluator:
    """Return the evaluator that the ``Counting`` options describe."""
    return _native.Evaluator(
        like=options.get("like"),
        unit=options.get("unit"),
        form=options.get("form"),
        white_space=options.get("white_space"),
        split_words=options.get("split_words"),
        ignore_case=bool(options.get("ignore_case")),
        ignore_punctuation=bool(options.get("ignore_punctuation")),
        equivalences=list(dict(options.get("equivalences") or {}).items()),
        word_equivalences=list(dict(options.get("word_equivalences") or {}).items()),
    )


def parses_strings(options: PairOptions) -> bool:
    """Tell if a string is read as the contents of a file, rather than taken as it is."""
    names = ["format", "truth_format", "observed_format", "dehyphenate", "lines"]
    return any(options.get(name) for name in names)


def _start_with_ids(texts: Any) -> bool:
    if not isinstance(texts, list) or len(texts) < 2:
        return False
    first = texts[:_SAMPLE_LINES]
    return all(isinstance(text, str) for text in first) and _native.start_with_ids(first)


def warn_of_likely_mistakes(truth: Any, observed: Any, stacklevel: int) -> None:
    """Warn of strings that name files or start with ids, and of Series in other orders."""
    sides = [truth, observed]
    if all(isinstance(side, str | os.PathLike) for side in sides):
        if any(isinstance(side, str) for side in sides) and all(map(os.path.exists, sides)):
            message = "strings are scored as text; for files, pass pathlib.Path"
            warnings.warn(message, stacklevel=stacklevel + 1)
    elif all(map(_start_with_ids, sides)):
        message = (
            "the strings may start with utterance ids, which are scored as words: to pair them by "
            "id, pass each file as a pathlib.Path, or a dict from ids to texts"
        )
        warnings.warn(message, stacklevel=stacklevel + 1)
    else:
        warn_of_label_order(truth, observed, stacklevel + 1)


def pair_pages(
    truth: Pages, observed: Pages, options: PairOptions
) -> tuple[list[NamedPage], list[Note]]:
    """Return the ``(name, truth, observed)`` pages, and the warnings from pairing folders."""
    if not (
        isinstance(truth, os.PathLike)
        and isinstance(observed, os.PathLike)
        and os.path.isdir(truth)
    ):
        warn_of_likely_mistakes(truth, observed, stacklevel=3)
        return _name_pages(truth, observed), []
    pairs, notes, errors = _native.pair_folders(truth, observed)
    if errors and not (pairs and options.get("skip_bad_files")):
        raise ValueError(str(errors[0]))
    if not pairs:
        raise ValueError(f"no file in {truth} can be paired by name with one in {observed}")
    return list(pairs), notes + errors


def _name_pages(truth: Pages, observed: Pages) -> list[NamedPage]:
    """Pair pages that are not in folders, and name each by its key, its path or its index."""
    if isinstance(truth, Mapping) and isinstance(observed, Mapping):
        if truth.keys() != observed.keys():
            key = next(key for key in [*truth, *observed] if (key in truth) != (key in observed))
            raise ValueError(f"the two mappings must have the same keys, and only one has {key!r}")
        return [(str(name), page, observed[name]) for name, page in truth.items()]
    if any(isinstance(side, set | frozenset) and len(side) > 1 for side in (truth, observed)):
        raise TypeError("a set has no order by which to pair its texts: give a list")
    is_single_page = [isinstance(side, str | os.PathLike | Document) for side in (truth, observed)]
    if is_single_page[0] != is_single_page[1]:
        raise TypeError("give one page on each side, or a list of pages on each")
    sides: list[Any] = [truth, observed]
    truths, observed_pages = (
        [side] if is_single_page[0] else as_list(side, "the pages") for side in sides
    )
    if len(truths) != len(observed_pages):
        raise ValueError(f"there are {len(truths)} truths and {len(observed_pages)} observed pages")
    return [
        (os.fspath(page) if isinstance(page, os.PathLike) else str(index), truth_page, page)
        for index, (truth_page, page) in enumerate(zip(truths, observed_pages, strict=True))
    ]


def _to_document(
    name: str, page: Any, file_format: Format | None, options: PairOptions, notes: list[Note]
) -> _native.Document:
    file_format = file_format or options.get("format")
    if isinstance(page, str) and not parses_strings(options):
        return _native.Document(page)
    if isinstance(page, str | os.PathLike):
        path, contents = (f"page {name}", page) if isinstance(page, str) else (page, None)
        document, read_notes = read_document(path, contents, {**options, "format": file_format})
        notes.extend(read_notes)
        return document
    if isinstance(page, list | tuple):
        page = Document([page])
    if not isinstance(page, Document):
        advice = ': if the text is empty, give "", as by fillna("")' if is_missing(page) else ""
        raise TypeError(
            f"page {name} is {page!r:.40}, not a string, a Path, a Document or a list of tokens"
            + advice
        )
    return page._native


def _processed(pair: _native.TextPair, processor: Callable[[str], str]) -> _native.TextPair:
    def apply(text: str) -> str:
        result = processor(text)
        if not isinstance(result, str):
            raise TypeError(f"processor returned {result!r:.40} for {text!r:.40}, not a string")
        return result

    return pair.with_parts([(apply(truth), apply(observed)) for truth, observed in pair.parts()])


def read_pairs(
    pages: list[NamedPage], options: PairOptions, notes: list[Note], *, is_one_of_many: bool = False
) -> list[_native.TextPair]:
    """Read pages, split those that have utterances, and normalise. Warnings go to ``notes``."""
    has_several = is_one_of_many or len(pages) > 1
    takes_strings = not parses_strings(options)
    pairs = []
    for name, truth, observed in pages:
        if takes_strings and isinstance(truth, str) and isinstance(observed, str):
            pairs.append(_native.TextPair(name, truth, observed))
            continue
        try:
            found, pairing_notes = _native.TextPair.from_documents(
                name,
                _to_document(name, truth, options.get("truth_format"), options, notes),
                _to_document(name, observed, options.get("observed_format"), options, notes),
                lines=bool(options.get("lines")),
                like_jiwer=options.get("like") == "jiwer",
                in_folders=has_several,
            )
        except (ValueError, OSError) as error:
            if not options.get("skip_bad_files"):
                raise
            notes.append(Note.left_out(str(name), str(error)))
        else:
            pairs.extend(found)
            notes.extend(pairing_notes)
    processor = options.get("processor")
    return pairs if processor is None else [_processed(pair, processor) for pair in pairs]


def pairs(truth: Pages, observed: Pages, **options: Unpack[Reading]) -> list[tuple[str, str]]:
    """Read two files or folders, and return their ``(truth, observed)`` texts for ``train``.

    Files are paired by name, and utterances by id, as by ``evaluate``. Pages are not cut into
    lines, as ``noisy pairs`` cuts them: a corrector does that itself.
    """
    check_options(options, Reading)
    pair_options: Any = options
    pages, notes = pair_pages(truth, observed, pair_options)
    texts = [part for pair in read_pairs(pages, pair_options, notes) for part in pair.parts()]
    emit_notes(notes)
    return texts
