"""The Python peers, and our own package beside them, each on one thread.

A peer takes a workload and returns one variant for each way of calling it. All are timed, and the
fastest counts. A matrix has a row for each query.
"""

import os
import platform
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module, resources
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Variant = Callable[[], tuple[float, ArrayLike]]


def timed(work: Callable[[], Any], answer: Callable[[Any], ArrayLike] = np.asarray) -> Variant:
    def variant() -> tuple[float, ArrayLike]:
        start = time.perf_counter()
        result = work()
        return time.perf_counter() - start, answer(result)

    return variant


def cdist(entries: list[str], queries: list[str], metric: str, dtype: str) -> list[Variant]:
    from rapidfuzz import distance, process

    matrix = partial(
        process.cdist, scorer=getattr(distance, metric).distance, dtype=np.dtype(dtype)
    )
    return [
        timed(partial(matrix, queries, entries)),
        timed(partial(matrix, entries, queries), np.transpose),
    ]


def similarity_cdist(entries: list[str], queries: list[str], scorer: str) -> list[Variant]:
    from rapidfuzz import distance, fuzz, process

    scorers: dict[str, tuple[Any, int]] = {
        "jaro_winkler": (distance.JaroWinkler.similarity, 1),
        "token_sort": (fuzz.token_sort_ratio, 100),
    }
    function, scale = scorers[scorer]
    matrix = partial(process.cdist, scorer=function, dtype=np.float32)
    return [
        timed(partial(matrix, queries, entries), lambda found: found / scale),
        timed(partial(matrix, entries, queries), lambda found: found.T / scale),
    ]


def symscan_join(entries: list[str], queries: list[str], edits: int) -> list[Variant]:
    """The query, entry and distance of each pair, in order of query, distance and entry."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    symscan = import_module("symscan")

    def triples(query: Any, entry: Any, cost: Any) -> ArrayLike:
        return np.column_stack([query, entry, cost])[np.lexsort((entry, cost, query))]

    join = partial(symscan.get_neighbors_across, max_distance=edits)
    return [
        timed(partial(join, queries, entries), lambda found: triples(*found)),
        timed(partial(join, entries, queries), lambda found: triples(found[1], found[0], found[2])),
    ]


def extract_one(entries: list[str], queries: list[str]) -> list[Variant]:
    from rapidfuzz import process
    from rapidfuzz.distance import Levenshtein

    def each() -> Any:
        return [
            process.extractOne(query, entries, scorer=Levenshtein.distance) for query in queries
        ]

    def together() -> Any:
        matrix = process.cdist(queries, entries, scorer=Levenshtein.distance, dtype=np.uint8)
        return np.column_stack([matrix.argmin(axis=1), matrix.min(axis=1)])

    return [timed(each, lambda found: [(at, cost) for _, cost, at in found]), timed(together)]


def least_distances(entries: list[str], queries: list[str]) -> list[Variant]:
    """The least Levenshtein distance of each query, from a matrix of bytes."""
    from rapidfuzz import process
    from rapidfuzz.distance import Levenshtein

    matrix = partial(process.cdist, scorer=Levenshtein.distance, dtype=np.uint8)
    return [
        timed(lambda: matrix(queries, entries).min(axis=1)),
        timed(lambda: matrix(entries, queries).min(axis=0)),
    ]


def rapidfuzz_pair(truth: str, observed: str, script: bool, hints: list[int]) -> list[Variant]:
    from rapidfuzz.distance import Levenshtein

    call: Any = Levenshtein.editops if script else Levenshtein.distance
    answer: Any = len if script else int
    return [timed(partial(call, truth, observed, score_hint=hint), answer) for hint in hints]


def edlib_pair(truth: str, observed: str, script: bool, hints: list[int]) -> list[Variant]:
    import edlib

    align = partial(edlib.align, truth, observed, task="path" if script else "distance")
    return [
        timed(partial(align, k=k), lambda found: found["editDistance"]) for k in (-1, max(hints))
    ]


def stringzillas(
    entries: list[str], queries: list[str], costs: list[tuple[str, str, float]], gap: float
) -> list[Variant]:
    import stringzilla
    import stringzillas

    classes = (np.arange(256) % 32).astype(np.uint8)
    scores = np.zeros((32, 32), dtype=np.int8)
    for truth, observed, cost in costs:
        scores[ord(truth) % 32, ord(observed) % 32] = -cost
    device = stringzillas.DeviceScope(cpu_cores=1)

    def matrix(rows: list[str], columns: list[str], table: Any) -> Any:
        engine = stringzillas.NeedlemanWunschScores(classes, table, -int(gap), -int(gap), device)
        return engine(stringzilla.Strs(rows), stringzilla.Strs(columns), device=device)

    return [
        timed(partial(matrix, queries, entries, scores.T.copy()), np.negative),
        timed(partial(matrix, entries, queries, scores), lambda found: -found.T),
    ]


def weighted_levenshtein(
    entries: list[str], queries: list[str], costs: list[tuple[str, str, float]]
) -> list[Variant]:
    from weighted_levenshtein import lev

    insert, delete, substitute = np.ones(128), np.ones(128), np.ones((128, 128))
    for truth, observed, cost in costs:
        substitute[ord(truth), ord(observed)] = cost
    return [
        timed(lambda: [lev(x, y, insert, delete, substitute) for y in queries for x in entries])
    ]


def phonetisaurus(pairs: list[tuple[str, str]], longest: int) -> list[Variant]:
    """Times one pass of EM, as a tenth of what ten more passes take.

    The links are n:1, 1:n, n:0 and 0:n for each n up to `longest`. The answer is 1 for each pair
    that is aligned.
    """
    import phonetisaurus

    package, machine = Path(phonetisaurus.__file__).parent, platform.machine()
    environment = {**os.environ, "LD_LIBRARY_PATH": str(package / "lib" / machine)}

    def align(folder: Path, passes: int) -> float:
        command = [
            str(package / "bin" / machine / "phonetisaurus-align"),
            *(f"--input={folder / 'in'}", f"--ofile={folder / 'out'}", f"--iter={passes}"),
            *(f"--seq1_max={longest}", f"--seq2_max={longest}", "--restrict=true"),
            *("--seq1_del=true", "--seq2_del=true"),
        ]
        start = time.perf_counter()
        subprocess.run(command, env=environment, check=True, capture_output=True)
        return time.perf_counter() - start

    def sides(line: str) -> tuple[str, ...]:
        links = [link.split("}") for link in line.replace("|", "").replace("_", "").split()]
        return tuple("".join(side) for side in zip(*links, strict=True))

    def variant() -> tuple[float, ArrayLike]:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "in").write_text("".join(f"{x}\t{' '.join(y)}\n" for x, y in pairs))
            seconds = (-align(folder, 1) + align(folder, 11)) / 10
            aligned = {sides(line) for line in (folder / "out").read_text().splitlines()}
        return seconds, [tuple(pair) in aligned for pair in pairs]

    return [variant]


def jiwer_rates(truth: str, observed: str) -> list[Variant]:
    import jiwer

    def counts(found: Any) -> list[int]:
        lost = found.substitutions + found.deletions
        return [lost + found.insertions, lost + found.hits]

    def both() -> Any:
        return jiwer.process_characters(truth, observed), jiwer.process_words(truth, observed)

    return [timed(both, lambda found: [counts(level) for level in found])]


def rapidfuzz_rates(truth: str, observed: str, script: bool, distances: list[int]) -> list[Variant]:
    """The errors and the truth's length, in characters and then in words.

    `distances` holds the two answers. Each is tried as a hint, exactly and with a sixteenth added.
    """
    from rapidfuzz.distance import Levenshtein

    def errors(a: Any, b: Any, hint: int) -> list[int]:
        if script:
            return [len(Levenshtein.editops(a, b, score_hint=hint)), len(a)]
        return [Levenshtein.distance(a, b, score_hint=hint), len(a)]

    def both(margin: float) -> Any:
        characters, words = (int(distance * margin) for distance in distances)
        return errors(truth, observed, characters), errors(truth.split(), observed.split(), words)

    return [timed(partial(both, margin)) for margin in (1.0, 1.0625)]


def dinglehopper_rates(truth: str, observed: str) -> list[Variant]:
    from dinglehopper import character_error_rate_n, word_error_rate_n

    def both() -> Any:
        return character_error_rate_n(truth, observed), word_error_rate_n(truth, observed)

    return [timed(both, lambda found: [(round(rate * count), count) for rate, count in found])]


def dinglehopper_pages(pages: list[tuple[str, str]]) -> list[Variant]:
    """Its two rates for each file, without the reports that its command would go on to write."""
    from dinglehopper import character_error_rate_n, word_error_rate_n
    from dinglehopper.ocr_files import plain_extract

    def errors(files: list[Path]) -> list[int]:
        texts = [plain_extract(str(file), encoding="utf-8") for file in files]
        rates = character_error_rate_n(*texts), word_error_rate_n(*texts)
        return [round(rate * count) for rate, count in rates]

    def variant() -> tuple[float, ArrayLike]:
        with tempfile.TemporaryDirectory() as name:
            files = [[Path(name, f"{at}.{side}") for side in "ab"] for at in range(len(pages))]
            for paths, texts in zip(files, pages, strict=True):
                for path, text in zip(paths, texts, strict=True):
                    path.write_text(text + "\n" if text else "")
            return timed(lambda: [errors(page) for page in files], partial(np.sum, axis=0))()

    return [variant]


def symspell_compound(passages: list[str]) -> list[Variant]:
    """Loads the English dictionaries that it ships, and corrects. The answer counts its results."""
    from symspellpy import SymSpell

    def correct() -> int:
        folder = resources.files("symspellpy")
        speller = SymSpell(max_dictionary_edit_distance=2)
        speller.load_dictionary(str(folder / "frequency_dictionary_en_82_765.txt"), 0, 1)
        bigrams = folder / "frequency_bigramdictionary_en_243_342.txt"
        speller.load_bigram_dictionary(str(bigrams), 0, 2)
        return sum(len(speller.lookup_compound(passage, 2)) for passage in passages)

    return [timed(correct)]


def our_cdist(entries: list[str], queries: list[str]) -> list[Variant]:
    import noisy_text

    return [timed(partial(noisy_text.cdist, entries, queries, threads=1), np.transpose)]


def distance_calls(
    entries: list[str], queries: list[str], ours: bool, osa: bool, cutoff: int | None
) -> list[Variant]:
    """Each call is written out, because forwarding its options would take longer than the call."""
    theirs = "rapidfuzz.distance." + ("OSA" if osa else "Levenshtein")
    distance = import_module("noisy_text" if ours else theirs).distance

    def calls() -> list[float | None]:
        if ours and osa:
            return [distance(x, y, metric="osa") for y in queries for x in entries]
        if cutoff is None:
            return [distance(x, y) for y in queries for x in entries]
        if ours:
            return [distance(x, y, max_cost=cutoff) for y in queries for x in entries]
        return [distance(x, y, score_cutoff=cutoff) for y in queries for x in entries]

    past_cutoff = np.inf if cutoff is None else cutoff + 1
    return [timed(calls, lambda found: [past_cutoff if cost is None else cost for cost in found])]


def dask_training(pairs: list[tuple[str, str]], workers: int) -> list[Variant]:
    """Starting the cluster is not timed, and sending it the pairs is."""
    import noisy_text.dask
    from distributed import Client

    def cost(model: Any) -> ArrayLike:
        return [noisy_text.distance("modern", "rnodem", model=model) or 0.0]

    def variant() -> tuple[float, ArrayLike]:
        with Client(
            n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as client:
            return timed(partial(noisy_text.dask.train, client, pairs), cost)()

    return [variant]
