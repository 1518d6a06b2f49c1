"""One small answer of each kind, about an invented exchange."""

from dataclasses import replace
from datetime import UTC, date, datetime

from ruletrail.model.answers import (
    Blame,
    Book,
    Change,
    Comparison,
    Correction,
    CorrectionLog,
    FilingList,
    FilingReview,
    History,
    Hit,
    Hits,
    Passage,
    Redline,
    Review,
    RuleList,
)
from ruletrail.model.filing import Action, Amendment, EffectiveDate, Exchange, Filing, Letter
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.rules import Basis, RuleVersion, Status
from ruletrail.model.text.blocks import Block, Kind, Span, Style
from ruletrail.model.text.critic_markup import from_critic
from ruletrail.render.report import Report, Section, Text
from tests.helpers.blocks import blocks, document


def provision(text, *path):
    return Block(spans=from_critic(text), label=path[-1], path=path)


def table(text):
    head, *body = blocks(text)
    return (replace(head, header=True), *body)


def moved(text):
    return Block(spans=tuple(replace(span, style=Style.MOVED) for span in from_critic(text)))


def plain_report(found, **options):
    return Report("Sample", (Section(parts=(Text(tuple(found)),)),), plain=True, **options)


def version(rule="401", title="Fees", found=(), **fields):
    facts = {"start": date(2026, 3, 2), "basis": Basis.STATED, "filing": "26-04", "page": 3, "chapter": "4"}
    return RuleVersion("LAKE", rule, title, Status.IN_FORCE, blocks=tuple(found), **facts | fields)


FEES = version(
    found=(
        provision("(a) Each Member pays $0.75 for each contract, except as Rule 402(b) provides.", "(a)"),
        provision("(i) The fee is due monthly.", "(a)", "(i)"),
        Block(Kind.GAP, covers=("(b)", "(c)")),
        *table("Product\tFee\nWheat\t$0.75\nBarley\t¥90"),
    ),
    chapter_title="Trading",
    caveats=("Filing 26-02 is not in the library.",),
    pending=("Filing 26-09 changes this rule on June 1, 2026.",),
    history_note="Adopted March 2, 2026 (26-04).",
)
WAIVERS = version(
    "402",
    "Waivers",
    (provision("(a) See Rule 401 and Rule 999.", "(a)"), provision("(b) The Board may waive a fee.", "(b)")),
)
BOOK = Book("LAKE", "Lakeshore Futures Exchange", date(2026, 4, 1), (FEES, WAIVERS), ("filing 26-04",))

EDIT = (provision("(a) Each Member pays {--$0.25--}{++$0.75++} for each contract.", "(a)"),)
CHANGE = Change(
    "changed", "401", "(a)", EDIT, "$0.25", "$0.75", ("money",), (("$0.25", "$0.75"),), ("403(a)",), 3
)
COMPARISON = Comparison(
    "LAKE Rule 401",
    "2026-01-01",
    "2026-04-01",
    (Redline(from_critic("Rule {--400--}{++401++}. Fees"), EDIT, version("400"), FEES),),
    (CHANGE,),
)

EFFECTIVE = EffectiveDate(
    date(2026, 3, 2), Basis.COMPUTED, "Ten business days after receipt.", later=date(2026, 3, 3)
)
FILING = Filing(
    Letter(
        (Exchange("LAKE", "Lakeshore Futures Exchange"), Exchange("POND")),
        "26-04",
        filed=date(2026, 2, 13),
        regulations=("40.6(a)",),
        subject="Higher fees",
        dates=(EFFECTIVE,),
    ),
    (
        Amendment(Action.AMEND, "401", old_rule="400", effective=EFFECTIVE),
        Amendment(Action.AMEND, "Fee Schedule", effective=EFFECTIVE),
        Amendment(Action.SHOW, "402"),
    ),
)
FINDING = Finding(
    FindingKind.UNMARKED_CHANGE,
    Severity.ERROR,
    "The filing changes Rule 401 without marking it.",
    page=3,
    rule="401",
    evidence=(Evidence("Library", "The fee is due weekly."), Evidence("Filing", "The fee is due monthly.")),
    exchange="LAKE",
    filing="26-04",
    id="a1b2c3",
)
REVIEW = Review((FilingReview(FILING, ("Part 40 allowed March 2, 2026.",), (CHANGE,)),), (FINDING,))

PASSAGE = Passage("$0.75", "(a)", "26-04", True, date(2026, 3, 2), 3, None, None, 0)
CORRECTION = Correction(
    1, "date", "26-04", "2026-03-03", "Notice", "Counsel", datetime(2026, 3, 5, 9, tzinfo=UTC)
)
ANSWERS = (
    document("# Fees\n\nThe fee is $0.{--2--}{++7++}5."),
    FEES,
    BOOK,
    COMPARISON,
    REVIEW,
    Blame(FEES, (PASSAGE,)),
    History((version("400", start=None, end=date(2026, 3, 2)), FEES)),
    RuleList((FEES, WAIVERS), date(2026, 4, 1)),
    FilingList((FILING,), date(2026, 2, 20)),
    Hits("fee", (Hit(FEES, "(a)(i)", (Span("The "), Span("fee", style=Style.BOLD), Span(" is due"))),)),
    CorrectionLog((CORRECTION,)),
)

HOSTILE = "<script>alert(1)</script> &amp; {{ 7*7 }} #panic() $x$ @ref \\ ]]> *a* _b_ ~~c~~ `d` // e"
