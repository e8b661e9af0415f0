"""The warning that ``Dictionary.match`` gives when its queries look like running text."""

import noisy_text as nt
import pytest

WORDS = ["harbour", "dawn"]
SENTENCE = "The harbour begins its day well before dawn"

pytestmark = pytest.mark.filterwarnings("error:.*running text")


@pytest.mark.parametrize("count", [1, 2000])
def test_mostly_long_queries_give_one_warning_and_are_still_answered(count):
    with pytest.warns(UserWarning, match="running text.*one word per query.*Finder") as caught:
        matches = nt.Dictionary(WORDS).match([SENTENCE] * count, threads=1)
    assert len(matches) == count
    assert [warning.filename for warning in caught] == [__file__]


def test_the_warning_comes_before_the_search():
    # The search would reject this query as too long for a model, but the warning is raised first.
    dictionary = nt.Dictionary(WORDS, model=nt.train([("corn", "com")]))
    with pytest.raises(UserWarning, match="running text"):
        dictionary.match([SENTENCE * 500])


def test_ordinary_searches_give_no_warning():
    assert len(nt.Dictionary(WORDS).match([SENTENCE, "harbonr", "davvn"])) == 3
    assert len(nt.Dictionary([SENTENCE]).match([SENTENCE])) == 1
    assert nt.Dictionary(WORDS).nearest(SENTENCE) is not None
    assert len(nt.Dictionary([["a", "b"]]).match([["a"] * 50])) == 1
