import re
from itertools import groupby

import pytest

from ruletrail.ingest.read.text.reader import read_text
from ruletrail.ingest.reader import read
from ruletrail.ingest.steps import with_marks
from ruletrail.model.text.blocks import Mark, text_of
from ruletrail.model.text.critic_markup import from_critic


def letters(spans, mark):
    return re.sub(r"[\W_]", "", text_of(span for span in spans if span.mark is mark))


def spans_of(document):
    return [span for block in document.blocks for span in block.all_spans]


@pytest.mark.parametrize(
    "name",
    ["word/cfe-2021-006", "word/ifus-20-115", "real/br-lei10973-word365", "real/jubarte-02-libreoffice"],
)
def test_word_files_have_their_true_marks(corpus, name):
    truth = from_critic((corpus / f"{name.replace('word/', 'typeset/')}.marked.txt").read_text("utf-8"))
    found = spans_of(read(corpus / f"{name}.docx"))
    for mark in (Mark.INSERTED, Mark.DELETED):
        assert letters(found, mark) == letters(truth, mark)


def test_converted_filings_have_lost_marks_and_say_so_without_a_flood(corpus):
    paths = sorted((corpus / "converted").glob("*.txt"))
    documents = [with_marks(read_text(path.read_bytes(), path.name)) for path in paths]
    assert [document.marks_lost for document in documents] == [True] * 5
    assert max(len(document.findings) for document in documents) == 2
    assert "and if If" in documents[0].findings[1].message


@pytest.mark.parametrize(
    ("name", "convention", "first_addition"),
    [
        ("br-lei10973-word365", "strike", None),
        ("ohio-tariff-aspose", "strike", None),
        ("comment-letter", "none", None),
        ("ri-s2161-wordltsc", "underline-strike", "is believed"),
        ("ct-sb349-brackets", "underline+brackets", "October 1"),
        ("ky-sb7-word2021", "underline-strike+brackets", "(1) As used"),
    ],
)
def test_links_and_house_style_in_real_files_are_no_additions(corpus, name, convention, first_addition):
    document = read(corpus / "real" / f"{name}.pdf")
    runs = groupby(spans_of(document), lambda span: span.mark)
    additions = (text_of(run).strip() for mark, run in runs if mark is Mark.INSERTED)
    first = next(additions, None)
    assert document.convention == convention
    assert (first and first[: len(first_addition or "?")]) == first_addition
