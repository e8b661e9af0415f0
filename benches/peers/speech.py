"""The peers for the error rates of utterances, and our own package beside them."""

import os
from importlib import import_module

from peers import Variant, timed

# werx and our package would otherwise use every core.
os.environ["RAYON_NUM_THREADS"] = "1"


def wer(truths: list[str], observed: list[str], package: str) -> list[Variant]:
    """The pooled word error rate. kaldialign takes lists of words, so splitting is timed."""
    module = import_module(package)

    def kaldialign() -> float:
        pairs = zip(truths, observed, strict=True)
        counts = [module.edit_distance(x.split(), y.split()) for x, y in pairs]
        return float(sum(row["total"] for row in counts) / sum(row["ref_len"] for row in counts))

    if package == "kaldialign":
        return [timed(kaldialign)]
    options = {"threads": 1} if package == "noisy_text" else {}
    return [timed(lambda: module.wer(truths, observed, **options))]


def both_rates(truths: list[str], observed: list[str], package: str) -> list[Variant]:
    """The character and word error rates. Ours come with every other score and its interval."""
    module = import_module(package)

    def ours() -> list[float]:
        scores = module.evaluate(truths, observed, threads=1).scores
        return [scores["characters"]["rate"], scores["words"]["rate"]]

    if package == "noisy_text":
        return [timed(ours)]
    return [timed(lambda: [module.cer(truths, observed), module.wer(truths, observed)])]
