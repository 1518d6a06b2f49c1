"""The exhibit as a Report: title, legend, and each changed rule in the house style."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from ruletrail.drafting.amendments.plan import Plan
from ruletrail.drafting.amendments.revision import Revision
from ruletrail.drafting.draft.headings import Sort
from ruletrail.drafting.draft.read import bare
from ruletrail.drafting.exhibit.house_style import HEADING, HouseStyle
from ruletrail.drafting.exhibit.omissions import abridged
from ruletrail.drafting.exhibit.printed_marks import drawn, with_brackets
from ruletrail.ingest.marks.legend import DOUBLED_BRACKETS, LITERAL_BRACKETS, ONLY_ADDITIONS_UNDERLINED
from ruletrail.ingest.parse.outline.forms.definitions import heads_definitions
from ruletrail.model.filing import Action
from ruletrail.model.text.blocks import Block, Mark, Span, text_of, with_mark
from ruletrail.model.text.critic_markup import from_critic
from ruletrail.model.text.views import accept, accept_spans
from ruletrail.render.report import Report, Section, Spans, Text, words


def exhibit_report(
    plan: Plan,
    revisions: Sequence[Revision],
    style: HouseStyle,
    letter: Sequence[Block],
    whole: Collection[Revision],
    on_new_page: Collection[Revision],
) -> Report:
    """The revisions in `whole` are printed with their unchanged provisions."""
    printed = [(r, abridged(bare(r.amendment.blocks), style, whole=r in whole)) for r in revisions]
    marked = list(_rules(plan, printed, style, on_new_page, clean=False))
    sections = [Section(parts=(Text(tuple(letter), notes_at_foot=True),))] if letter else []
    sections += [_title(style.title, plan, _legend(style, printed), bool(letter)), *marked]
    standing = [(r, blocks) for r, blocks in printed if r.amendment.action is not Action.REPEAL]
    if style.clean_copy and standing:
        sections.append(_title(style.clean_copy, plan, words("(clean copy)"), True))
        sections += _rules(plan, standing, style, on_new_page, clean=True)
    return Report(plan.comparison.title, tuple(sections), plain=True, marks=style.marks)


def _title(title: str, plan: Plan, legend: Spans, new_page: bool) -> Section:
    lines = (Block(spans=spans, centered=True) for spans in (words(f"{plan.exchange_name} Rulebook"), legend))
    return Section(words(title), (Text(tuple(lines)),), new_page=new_page, centered=True)


def _legend(style: HouseStyle, printed: Sequence[tuple[Revision, list[Block]]]) -> Spans:
    """The style's legend, and what else a reader must know to take every mark rightly."""
    spans = [
        span
        for revision, blocks in printed
        for block in (Block(spans=_heading(revision, style)), *blocks)
        for span in block.all_spans
    ]
    brackets_delete = "brackets" in style.deletions and any(span.mark is Mark.DELETED for span in spans)
    sentences = [ONLY_ADDITIONS_UNDERLINED]
    if style.deletions == "brackets":
        sentences.append(DOUBLED_BRACKETS)
    elif not brackets_delete and set(text_of(spans)) & set("[]"):
        sentences.append(LITERAL_BRACKETS)
    return (*with_brackets(from_critic(style.legend), style), Span("\n" + " ".join(sentences)))


def _rules(
    plan: Plan,
    printed: Iterable[tuple[Revision, list[Block]]],
    style: HouseStyle,
    on_new_page: Collection[Revision],
    *,
    clean: bool,
) -> Iterator[Section]:
    def shown(spans: Iterable[Span]) -> Spans:
        return drawn(accept_spans(spans) if clean else spans, style)

    last: Spans = ()
    for at, (revision, blocks) in enumerate(printed):
        if at and revision in on_new_page:
            yield Section(new_page=True)
        chapter = _chapter(revision, plan)
        if chapter and chapter != last:
            yield Section(shown(chapter), level=2, centered=True)
        last = chapter
        text = (b.map_spans(lambda spans: drawn(spans, style)) for b in (accept(blocks) if clean else blocks))
        centered = revision.heading.sort is Sort.DOCUMENT
        yield Section(
            shown(_heading(revision, style)), (Text(tuple(text)),), level=3 - centered, centered=centered
        )


def _chapter(revision: Revision, plan: Plan) -> Spans:
    number, title = revision.amendment.chapter, revision.amendment.chapter_title
    if revision.heading.sort is Sort.DEFINITION and not heads_definitions(title):
        return words("Definitions")
    if not (number and title):
        return ()
    word = "CHAPTER" if title.isupper() else "Chapter"
    return (Span(f"{word} {number}. {title}", Mark.INSERTED if number in plan.new_chapters else Mark.KEPT),)


def _heading(revision: Revision, style: HouseStyle) -> Spans:
    amendment = revision.amendment
    spans = amendment.title
    if revision.heading.sort is Sort.RULE:
        pattern = HEADING.fullmatch(style.heading)
        assert pattern
        # By itself, "12." would be the label of a paragraph.
        before = pattern[1] or "Rule " * (min(len(amendment.rule), len(amendment.old_rule or "...")) < 3)
        number = [Span(amendment.rule)]
        if amendment.old_rule:
            number = [Span(amendment.old_rule, Mark.DELETED), Span(amendment.rule, Mark.INSERTED)]
        spans = (*words(before), *number, *words(pattern[2] if spans else pattern[2].rstrip()), *spans)
    if amendment.action is Action.ADOPT:
        return with_mark(spans, Mark.INSERTED)
    if amendment.action is Action.REPEAL and not (amendment.new_title or any(b.text for b in revision.new)):
        return with_mark(spans, Mark.DELETED)
    return spans
