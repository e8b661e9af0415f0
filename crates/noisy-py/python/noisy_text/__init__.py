"""Measure the errors in noisy text, train a model of them, and use it to correct and search.

Wherever a pair is given, the correct text (the truth) comes first and the observed text second.
Results are lists of dataclasses, which ``pandas.DataFrame`` accepts directly. Offsets are Python
string indices.
"""

from importlib.metadata import version as _version

from noisy_text._comparison import Comparison, Difference, compare
from noisy_text._corrector import Alternative, Change, Corrector, Quality
from noisy_text._dictionary import Dictionary, Match
from noisy_text._documents import Document, Reading, read_text
from noisy_text._evaluation import Confusion, Evaluation, evaluate
from noisy_text._finder import Finder, Occurrence, Term
from noisy_text._join import join
from noisy_text._matrices import cdist, cpdist
from noisy_text._metric import Scoring
from noisy_text._model import Counts, HeldOut, LearnedError, Model, NoisyText, Spelling
from noisy_text._native import distance, similarity
from noisy_text._page import Page, Segment
from noisy_text._pairs import Counting, pairs
from noisy_text._rates import cer, wer
from noisy_text._scoring import Edit, align
from noisy_text._training import train

__version__ = _version("noisy-text")

__all__ = [
    "Alternative",
    "Change",
    "Comparison",
    "Confusion",
    "Corrector",
    "Counting",
    "Counts",
    "Dictionary",
    "Difference",
    "Document",
    "Edit",
    "Evaluation",
    "Finder",
    "HeldOut",
    "LearnedError",
    "Match",
    "Model",
    "NoisyText",
    "Occurrence",
    "Page",
    "Quality",
    "Reading",
    "Scoring",
    "Segment",
    "Spelling",
    "Term",
    "align",
    "cdist",
    "cer",
    "compare",
    "cpdist",
    "distance",
    "evaluate",
    "join",
    "pairs",
    "read_text",
    "similarity",
    "train",
    "wer",
]

# A pickle refers to a class by its module. Pointing the classes at this public module keeps pickles
# valid if the private modules are renamed.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
