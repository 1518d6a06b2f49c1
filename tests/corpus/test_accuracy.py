import pytest

from benchmarks.scoring import Scorer, with_ruletrail
from ruletrail.ingest.read.verify.summary import is_from_verifying
from ruletrail.ingest.reader import read
from ruletrail.render.markdown import to_markdown

FILINGS = ["cfe-2021-006", "ifus-19-379", "ifus-20-115", "ifus-20-67", "nyse-liffe-2009-115"]


@pytest.fixture(scope="module")
def scorer(corpus):
    return Scorer(corpus.resolve())


def assert_exact(figures):
    assert figures["wrong_marks"] == 0
    assert figures["lost"] + figures["extra"] < 0.005 * figures["characters"]


@pytest.mark.parametrize("name", FILINGS)
def test_a_typeset_filing_has_no_wrong_mark_and_a_second_reading_agrees(corpus, scorer, name):
    path = corpus / "typeset" / f"{name}.pdf"
    document = read(path, verify=True)
    assert_exact(scorer.figures([scorer.tally(path, to_markdown(document.blocks))]))
    assert list(filter(is_from_verifying, document.findings)) == []


@pytest.mark.parametrize("name", ["cfe-2021-006", "ifus-20-115"])
def test_a_word_filing_has_no_wrong_mark(corpus, scorer, name):
    path = corpus / "word" / f"{name}.docx"
    assert_exact(scorer.figures([scorer.tally(path, with_ruletrail(path))]))


def test_published_redlines_match_their_publishers_own_files(corpus, scorer):
    paths = [corpus / "real" / f"{name}.pdf" for name in ("br-lei10973-word365", "jubarte-02-libreoffice")]
    law, tables = (scorer.tally(path, with_ruletrail(path)) for path in paths)
    both = scorer.figures([law, tables])
    assert both["deleted_f1"] >= 0.999
    assert both["wrong_marks"] < 0.0005 * both["characters"]
    # The Word file has two more cells of four characters, which merged cells hide on the page.
    assert [scorer.figures([tables])[key] for key in ("wrong_marks", "lost", "extra")] == [0, 8, 0]


@pytest.mark.parametrize("version", ["v1_5", "v1_8"])
def test_the_views_of_a_redline_match_the_publishers_clean_versions(corpus, scorer, version):
    shares = scorer.view_differences(corpus / "real" / f"letsencrypt-sa-{version}.pdf")
    assert shares == {"before": pytest.approx(0, abs=0.01), "after": pytest.approx(0, abs=0.01)}
