import pytest

from ruletrail.ingest.parse.letter.reader import is_rule_filing, read_letter
from ruletrail.ingest.reader import read
from tests.helpers.letters import dates, doubts

# Exchange, submission, filed, routes, date, how many rules it names, and the words that follow the letter.
FACTS = {
    "cfe-2021-006": ("CFE", "CFE-2021-006", "2021-02-24", "40.6(a)", "2021-03-10 stated", 6, "EXHIBIT 1"),
    "ifus-19-379": ("IFUS", "19-379", "2019-12-12", "40.6(a)", "2019-12-27 computed", 9, "EXHIBIT A"),
    "ifus-20-115": ("IFUS", "20-115", "2020-10-15", "40.6(a)", "2020-10-29 computed", 12, "EXHIBIT A"),
    "ifus-20-67": ("IFUS", "20-67", "2020-08-26", "40.2", "2020-09-21 approximate", 1, "EXHIBIT A"),
    "nyse-liffe-2009-115": (
        "NYSELIFFE",
        "2009-115",
        "2009-08-28",
        "40.2 40.6",
        "2009-09-07 stated",
        0,
        "NYSE LIFF",
    ),
}
FILES = [
    *(f"typeset/{name}.pdf" for name in FACTS),
    *(f"converted/{name}.txt" for name in FACTS),
    "word/cfe-2021-006.docx",
    "word/ifus-20-115.docx",
]


@pytest.mark.parametrize("file", FILES)
def test_every_rendering_of_a_letter_says_the_same(corpus, file):
    document = read(corpus / file)
    letter, end = read_letter(document)
    (exchange,), (when,) = letter.exchanges, dates(letter)
    facts = (exchange.code, letter.submission, str(letter.filed), " ".join(letter.regulations), when)
    assert (*facts, len(letter.named_rules), document.blocks[end].text[:9]) == FACTS[(corpus / file).stem]
    assert set(letter.mentioned_rules) == set(letter.named_rules)
    assert is_rule_filing(letter)
    assert not doubts(letter)


def test_a_real_comment_letter_is_no_rule_filing(corpus):
    letter, end = read_letter(read(corpus / "real/comment-letter.pdf"))
    assert end
    assert not is_rule_filing(letter)
