"""The options that choose a metric, and the conversion of its inputs to strings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import filterfalse
from typing import Any, Literal, TypedDict

from noisy_text import _native
from noisy_text._inputs import (
    TokenEncoder,
    as_list,
    check_options,
    frame_rows,
    is_frame,
    is_missing,
    join_tokens,
)
from noisy_text._model import Model

Metric = Literal[
    "levenshtein",
    "osa",
    "damerau",
    "indel",
    "lcs",
    "hamming",
    "jaro",
    "jaro_winkler",
    "token_sort",
    "token_set",
]
Costs = Mapping[tuple[str, str], float] | Iterable[tuple[str, str, float]]
EditCounts = int | str | Iterable[int]


class Scoring(TypedDict, total=False):
    """The keyword arguments that choose a metric. Give at most one of the first three.

    ``metric``
        An edit distance in which every edit costs 1, or from ``"jaro"`` on a similarity, whose cost
        is 1 minus its value. The default is ``"levenshtein"``.
    ``costs``
        Edit costs, as ``{(from, to): cost}`` or as ``(from, to, cost)`` rows. Either text may be
        empty or have several symbols. Edits that are not listed cost 1.
    ``model``
        A trained ``Model``. The cost is ``-ln p(observed | truth)``, or ``-ln p(truth, observed)``
        for a ``joint`` model.
    ``closed``
        Let an edit of ``costs`` cost no more than any chain of edits with the same result.
    ``normalized``
        Take the least mean cost of the edits, instead of their least sum.
    ``ignore_case``
        Fold the case of both texts.
    ``processor``
        A function that is applied to each text before it is compared, such as ``str.strip``.
    ``unit``
        What counts as one symbol of a string.
    ``insertions``, ``deletions``, ``substitutions``, ``transpositions``
        The allowed numbers of that edit: ``2``, ``range(1, 4)``, ``{1, 4}``, or ``"2-"`` for at
        least two.
    ``transposition_cost``, ``transposition_weight``
        Observing ``ab`` as ``cd`` costs ``transposition_cost + transposition_weight * (sub(a, d) +
        sub(b, c))``, where ``sub`` is the substitution cost. Both default to 1. Any of the three
        transposition arguments enables transpositions.
    """

    metric: Metric | None
    costs: Costs | None
    model: Model | None
    closed: bool
    normalized: bool
    ignore_case: bool
    processor: Callable[[Any], Any] | None
    unit: Literal["char", "grapheme", "word"] | None
    insertions: EditCounts | None
    deletions: EditCounts | None
    substitutions: EditCounts | None
    transpositions: EditCounts | None
    transposition_cost: float | None
    transposition_weight: float | None


def _format_counts(counts: EditCounts | None) -> str | None:
    """Write a set of edit counts in the command line's syntax, such as ``1-3`` or ``1,4``."""
    if counts is None:
        return None
    if isinstance(counts, range) and counts.step == 1 and counts:
        return f"{counts.start}-{counts.stop - 1}"
    if isinstance(counts, Iterable) and not isinstance(counts, str):
        return ",".join(map(str, counts))
    return str(counts)


def cost_rows(costs: Costs | None) -> list[tuple[str, str, float]] | None:
    """Convert edit costs in any accepted form to ``(from, to, cost)`` rows."""
    if isinstance(costs, Mapping):
        if not all(isinstance(sides, tuple) and len(sides) == 2 for sides in costs):
            raise TypeError("each key of costs must be a pair (from, to)")
        return [(sides[0], sides[1], cost) for sides, cost in costs.items()]
    if costs is None:
        return None
    rows = (
        frame_rows(costs, ["from", "to", "cost"], [])
        if is_frame(costs)
        else as_list(costs, "costs")
    )
    return [(truth, observed, cost) for truth, observed, cost in rows]


class PreparedMetric:
    """A native metric, together with the conversion of its inputs to strings.

    The first text of ``examples`` that is not missing decides whether all the inputs are strings or
    token sequences. With ``similarity``, the cost is 1 minus a similarity.
    """

    def __init__(
        self, options: Scoring, examples: Iterable[Iterable[Any]], *, similarity: bool = False
    ) -> None:
        check_options(options, Scoring)
        model = options.get("model")
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"model must be a Model, not {type(model).__name__}; see Model.load")
        insertions = _format_counts(options.get("insertions"))
        deletions = _format_counts(options.get("deletions"))
        substitutions = _format_counts(options.get("substitutions"))
        transpositions = _format_counts(options.get("transpositions"))
        costs = cost_rows(options.get("costs"))
        metric, unit = options.get("metric"), options.get("unit")
        ignore_case = bool(options.get("ignore_case"))
        self._processor = options.get("processor")
        example = next((text for texts in examples for text in texts if not is_missing(text)), "")
        self.takes_tokens = not isinstance(self.process(example), str)
        # Some metrics identify a token by its text, so for them tokens are joined into a string of
        # words. The others only test equality, so any hashable token can be encoded.
        sorts_words = metric in ("token_sort", "token_set")
        needs_text = costs is not None or model is not None or ignore_case or sorts_words
        self.encoder = TokenEncoder() if self.takes_tokens and not needs_text else None
        if self.takes_tokens:
            unit = "word" if needs_text and not sorts_words else None
        self.gives_similarity = similarity
        edit_counts = [insertions, deletions, substitutions, transpositions]
        self.scores_every_pair = edit_counts == [None] * 4 and metric != "hamming"
        self.native = _native.Metric(
            metric=metric,
            costs=costs,
            model=model._native if model else None,
            unit=unit,
            insertions=insertions,
            deletions=deletions,
            substitutions=substitutions,
            transpositions=transpositions,
            transposition_cost=options.get("transposition_cost"),
            transposition_weight=options.get("transposition_weight"),
            closed=bool(options.get("closed")),
            normalized=bool(options.get("normalized")),
            similarity=bool(similarity),
            ignore_case=ignore_case,
        )
        self.counts_edits = self.native.counts_edits

    def process(self, text: Any) -> Any:
        """Apply the processor, if there is one."""
        return text if self._processor is None else self._processor(text)

    def to_string(self, text: Any, name: str, *, is_query: bool = False) -> str:
        """Convert a text that has been processed."""
        if isinstance(text, str) == self.takes_tokens:
            kind = "a list of tokens" if self.takes_tokens else "a string"
            raise TypeError(f"{name} is {text!r:.40}, and must be {kind} like the other texts")
        if isinstance(text, str):
            return text
        if self.encoder is None:
            return join_tokens(text, name)
        return (self.encoder.encode_query if is_query else self.encoder.encode)(text, name)

    def to_padded_strings(
        self, texts: list[Any], name: str, *, is_query: bool = False
    ) -> tuple[list[str], list[int]]:
        """Process and convert texts. Return them with "" for each missing one, and its position."""
        if self._processor is not None:
            texts = [text if is_missing(text) else self._processor(text) for text in texts]
        if not self.takes_tokens and set(map(type, texts)) <= {str}:
            return texts, []
        strings, missing = [], []
        for index, text in enumerate(texts):
            if is_missing(text):
                missing.append(index)
                strings.append("")
            else:
                strings.append(self.to_string(text, f"{name}[{index}]", is_query=is_query))
        return strings, missing

    def to_present_strings(
        self, texts: list[Any], name: str, *, is_query: bool = False, skip_empty: bool = False
    ) -> tuple[list[str], Sequence[int]]:
        """Process and convert the texts that are not missing. Return them, and their positions."""
        if skip_empty and self._processor is None and not self.takes_tokens:
            # One pass over a long list shows both that all are strings and that none is blank.
            with suppress(TypeError):
                if not _native.blank_keys(texts):
                    return texts, range(len(texts))
        strings, missing = self.to_padded_strings(texts, name, is_query=is_query)
        if skip_empty and self.encoder is None:
            missing = _native.blank_keys(strings)
        elif skip_empty:
            # The character that encodes a token may be white space.
            missing = [index for index, text in enumerate(strings) if not text]
        if not missing:
            return strings, range(len(strings))
        positions = list(filterfalse(set(missing).__contains__, range(len(strings))))
        return [strings[index] for index in positions], positions
