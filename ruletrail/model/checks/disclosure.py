"""Does the letter name the rules that the exhibit changes, and the reverse?"""

import re
from collections.abc import Sequence
from typing import TypeVar

from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.part40.routes import LISTING_ROUTES
from ruletrail.model.text.citations import find_references, sections_in
from ruletrail.model.text.labels import SUPPLEMENT_LABEL
from ruletrail.model.text.numbers import RULE_NUMBER, chapter_of, is_number, is_under, rule_key
from ruletrail.model.text.patterns import Patterns, Row

T = TypeVar("T")
MOST_APART = 3  # rules; more than that with one fault are one finding
_DELISTING = Patterns(Row(r"\bde-?list", "The Exchange is delisting the contract."))
_NEW_RULES = Patterns(Row("new rules", "It certifies the new rules in Exhibit A."), flags=0)
_RENUMBERING = Patterns(Row(r"\bre-?(?:number|designat)", "The later rules are renumbered."))
# A letter need not say "Rule".
_SPOKEN_OF = Patterns(
    Row(
        rf"(?:\b(?i:section|regulation|paragraph)s? |§ ?)({RULE_NUMBER})(?![\w%])", "Section 304 is changed."
    ),
    Row(rf"(?<![\w$.,-])(?=\w+\.\d)({RULE_NUMBER})(?![\w%])", "The fee in 3.2 is changed."),
    flags=0,
)


def disclosure_findings(filing: Filing) -> list[Finding]:
    if not filing.letter.text:
        return []
    return _undisclosed(filing) + [finding for _, finding in missing_rules(filing)]


def _undisclosed(filing: Filing) -> list[Finding]:
    letter = filing.letter
    named = {*letter.named_rules, *letter.new_rules, *letter.repealed_rules}
    cited = {
        *named,
        *letter.mentioned_rules,
        *(m[1] for m in _SPOKEN_OF.finditer(f"{letter.subject} {letter.text}")),
    }
    cited |= {reference.rule for reference in find_references(letter.closing, filing.exchange)} - {""}
    cited |= set(sections_in(letter.text))
    # To name a chapter covers its rules only if the letter does not go on to list some of them.
    chapters = set(letter.named_chapters) - {chapter_of(rule) for rule in letter.named_rules}
    chapters |= {*letter.new_chapters, *letter.repealed_chapters}
    # To list or delist a product is to name its rules.
    lists = set(letter.regulations) & set(LISTING_ROUTES) or _NEW_RULES.search(letter.text)
    product = {Action.ADOPT} if lists else set()
    product |= {Action.REPEAL} if _DELISTING.search(letter.text) else set()
    spelt_out = set(map(chapter_of, named))
    silent, findings = [], []
    for amendment in filing.changes:
        if not is_number(amendment.rule) or any(
            _names(rule, own) for own in _numbers(amendment) for rule in cited
        ):
            continue
        if amendment.action in product and chapter_of(amendment.rule) not in spelt_out:
            continue
        if amendment.old_rule and not _RENUMBERING.search(letter.text):
            message = (
                f"The exhibit renumbers Rule {amendment.old_rule} as Rule {amendment.rule}, but the letter "
                "does not say so. Confirm that the renumbering is meant."
            )
            findings.append(_on(amendment, Severity.WARNING, message))
        elif not amendment.old_rule and (amendment.chapter or chapter_of(amendment.rule)) not in chapters:
            silent.append(amendment)
    # A letter that leaves all naming to its exhibit hides nothing in particular.
    severity = Severity.WARNING if named or letter.named_chapters or chapters else Severity.NOTE
    for group in _groups(silent, apart=severity is Severity.WARNING):
        message = (
            f"The exhibit changes {_listed([a.rule for a in group])}, which the letter does not name."
            + " Confirm that the change is meant." * (severity is Severity.WARNING)
        )
        findings.append(_on(group[0], severity, message))
    return findings


def _numbers(amendment: Amendment) -> set[str]:
    """Its own, and those of its supplementary material: 6.25.02 is the .02 of Rule 6.25."""
    labels = {
        label for block in amendment.blocks for label in block.path if re.fullmatch(SUPPLEMENT_LABEL, label)
    }
    return {amendment.rule + label for label in ("", *labels)}


def _names(cited: str, rule: str) -> bool:
    """To cite 4.1 is to name 4.1.2, whereas a bare 4 may be anything."""
    return is_under(rule, cited) if "." in cited else rule_key(rule) == rule_key(cited)


def unshown_rules(filing: Filing) -> list[str]:
    """The rules that the letter says it changes, and that no exhibit does."""
    changed = [rule for a in filing.changes for rule in (*_numbers(a), a.old_rule) if rule]
    return [rule for rule in filing.letter.named_rules if not any(is_under(own, rule) for own in changed)]


def missing_rules(filing: Filing) -> list[tuple[list[str], Finding]]:
    """The findings on rules that only the letter changes, each after the rules that it is about."""
    shown = {rule_key(a.rule): a for a in filing.amendments if a.action is Action.SHOW}
    if filing.letter.notices and not filing.amendments:
        return []
    findings = []
    for group in _groups(unshown_rules(filing), apart=bool(filing.amendments)):
        printed = shown.get(rule_key(group[0]))
        how = "prints it with no marks" if printed and len(group) == 1 else "shows no such change"
        exhibit = f"the exhibit {how}" if filing.amendments else "no exhibit with rule text was found"
        message = (
            f"The letter says that it changes {_listed(group)}, but {exhibit}. "
            "Check whether a page, a file or the marking is missing."
        )
        page = printed.page if printed else (1 if any(file.pages for file in filing.files) else None)
        findings.append(
            (group, Finding(FindingKind.MISSING_RULE, Severity.WARNING, message, page, rule=group[0]))
        )
    return findings


def _groups(items: list[T], *, apart: bool) -> list[list[T]]:
    return [[item] for item in items] if apart and len(items) <= MOST_APART else [items] * bool(items)


def _listed(rules: Sequence[str]) -> str:
    return f"Rule {rules[0]}" if len(rules) == 1 else f"Rules {', '.join(rules[:-1])} and {rules[-1]}"


def _on(amendment: Amendment, severity: Severity, message: str) -> Finding:
    kind = FindingKind.UNDISCLOSED_RULE
    return Finding(kind, severity, message, amendment.page, rule=amendment.rule, file=amendment.file)
