from dataclasses import replace
from datetime import date, time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Action, Amendment, EffectiveDate, Filing, Letter
from ruletrail.model.part40.business_days import closure, is_business_day
from ruletrail.model.part40.clock import clock_sentences, computed_date, date_findings
from ruletrail.model.part40.deadlines import earliest_effective, latest_filing
from ruletrail.model.part40.routes import ROUTES
from ruletrail.model.rules import Basis

day = date.fromisoformat


def filing(filed, effective, *routes, basis=Basis.STATED, action=Action.AMEND, subject="", **more):
    when = EffectiveDate(effective and day(effective), basis, "As the letter says.", 1, **more)
    letter = Letter(filed=filed and day(filed), regulations=routes, dates=(when,), subject=subject)
    return Filing(letter, (Amendment(action, "101", effective=when),))


def kinds(found):
    return [(finding.kind, finding.severity) for finding in date_findings(found)]


@pytest.mark.parametrize(
    ("filed", "earliest", "stated"),
    [
        ("2021-02-24", "2021-03-10", "2021-03-10"),
        ("2015-01-05", "2015-01-20", "2015-01-20"),
        ("2015-04-16", "2015-04-30", "2015-05-04"),
        ("2015-12-31", "2016-01-15", "2016-01-15"),
        ("2015-04-10", "2015-04-24", "2015-04-27"),
        ("2019-02-13", "2019-02-28", "2019-03-01"),
        ("2019-02-06", "2019-02-21", "2019-02-25"),
        ("2021-01-31", "2021-02-12", "2021-02-12"),  # received on a Sunday
        ("2023-11-19", "2023-12-04", "2023-12-04"),
        ("2018-12-19", "2019-01-04", "2019-01-04"),  # across a closure and a lapse in funding
        ("2008-02-07", "2008-02-08", "2008-02-08"),  # before the 10 days were law
    ],
)
def test_real_rule_certifications(filed, earliest, stated):
    assert earliest_effective(day(filed), "40.6(a)").effective == day(earliest)
    assert kinds(filing(filed, stated, "40.6(a)")) == []


@pytest.mark.parametrize(
    ("route", "filed", "effective", "citation"),
    [
        ("40.2(a)", "2020-08-28", "2020-08-31", "40.2(a)(2)"),
        ("40.2", "2020-08-29", "2020-09-01", "40.2(a)(2)"),
        ("40.3", "2023-01-04", "2023-02-18", "40.3(c)"),  # a Saturday: no roll-forward yet
        ("40.3", "2025-01-02", "2025-02-18", "40.3(c)"),  # past a Sunday and a holiday
        ("40.4(b)(5)", "2021-02-24", "2021-03-10", "(b)(5)"),
        ("40.4(a)", "2021-02-24", "2021-04-10", "40.5(c)"),
        ("40.5", "2007-09-20", "2007-11-04", "not been verified"),
        ("§ 40.6", "2009-08-28", "2009-08-31", "40.6(a)(2)"),
        ("40.6(a)", "2011-08-05", "2011-08-19", "not been verified"),
        ("40.6(a)(6)", "2020-03-16", "2020-03-16", "(a)(6)(ii)"),
        ("40.6(a)(6)", "2025-03-17", "2025-03-17", "(a)(6)(i))"),
        ("40.6(a)(9)", "2013-06-12", "2013-06-12", "40.6(a))"),
        ("40.6(c)", "2025-01-02", "2025-04-02", "40.6(c)(1)"),
        ("40.6(d)", "2025-01-02", "2025-01-02", "40.6(d)(1)"),
        ("40.6(e)", "2020-01-02", "2020-01-02", "40.6(d)(3)"),
        ("40.10", "2025-01-02", "2025-03-03", "40.10(a)"),
        ("40.11", "2025-01-02", "2025-04-02", "40.11(c)"),
    ],
)
def test_each_route_under_the_regime_of_its_day(route, filed, effective, citation):
    deadline = earliest_effective(day(filed), route)
    assert deadline.effective == day(effective)
    assert citation in " ".join(deadline.sentences)


def test_an_unknown_route_gets_the_list():
    with pytest.raises(UsageError, match="weekly notification"):
        earliest_effective(day("2025-01-02"), "40.1")


@pytest.mark.parametrize(
    ("route", "hour", "effective", "cautious"),
    [
        ("40.6(a)", time(8, 15), "2021-03-10", None),
        ("40.6(a)", time(8, 16), "2021-03-10", "2021-03-11"),
        ("40.6(a)", None, "2021-03-10", "2021-03-11"),
        ("40.2", time(8, 0), "2021-02-25", None),
        ("40.2", time(14, 0), "2021-02-26", None),
        ("40.2", None, "2021-02-25", "2021-02-26"),
    ],
)
def test_the_hour_of_receipt(route, hour, effective, cautious):
    deadline = earliest_effective(day("2021-02-24"), route, hour)
    assert (deadline.effective, deadline.cautious) == (day(effective), cautious and day(cautious))


@pytest.mark.parametrize(
    ("filed", "effective", "later", "cause"),
    [
        ("2019-12-12", "2019-12-27", "2019-12-30", "closure of December 24, 2019"),
        ("2021-01-11", "2021-01-26", "2021-01-27", "Inauguration Day"),
        ("2013-09-24", "2013-10-08", "2013-10-24", "lapse in funding"),
        ("2015-12-14", "2015-12-29", None, ""),  # a half day is no closure
        ("2020-10-15", "2020-10-29", None, ""),
    ],
)
def test_a_computed_date_gives_the_later_one_across_a_closure(filed, effective, later, cause):
    when = computed_date(day(filed), ["40.6(a)"])
    assert (when.day, when.later, when.basis) == (day(effective), later and day(later), Basis.COMPUTED)
    assert cause in when.sentence


def test_the_calendar():
    assert not is_business_day(day("2021-12-31"))  # New Year's Day, observed
    assert not is_business_day(day("2021-06-18"))
    assert is_business_day(day("2021-04-02"))  # Good Friday
    assert is_business_day(day("2021-04-16"), cautious=True)  # a holiday of the District alone
    assert closure(day("2025-01-09")) == "the federal closure of January 9, 2025"


@pytest.mark.parametrize(
    ("routes", "effective"),
    [(["40.2", "40.6(a)"], "2021-03-10"), ([], "2021-03-10"), (["40.6(a)", "40.6(a)(6)"], "2021-02-24")],
)
def test_a_computed_date_waits_for_the_slowest_route(routes, effective):
    assert computed_date(day("2021-02-24"), routes).day == day(effective)


@pytest.mark.parametrize(
    ("route", "effective", "filed", "cautious"),
    [
        ("40.6(a)", "2021-03-10", "2021-02-24", "2021-02-23"),
        ("40.6(a)", "2019-12-27", "2019-12-12", "2019-12-10"),
        ("40.2", "2021-03-14", "2021-03-12", "2021-03-11"),
        ("40.5", "2025-06-16", "2025-05-02", None),
        ("40.6(d)", "2021-03-10", "2021-03-19", None),
        ("40.6(a)(6)", "2021-03-10", "2021-03-11", None),
    ],
)
def test_the_last_day_to_file(route, effective, filed, cautious):
    deadline = latest_filing(day(effective), route)
    assert (deadline.filed, deadline.cautious) == (day(filed), cautious and day(cautious))


@given(st.dates(date(2005, 1, 1), date(2030, 1, 1)), st.sampled_from(sorted(ROUTES)))
def test_filing_on_the_last_day_is_never_short_notice(effective, route):
    deadline = latest_filing(effective, route)
    assert kinds(filing(deadline.filed.isoformat(), effective.isoformat(), route)) == []
    forward = earliest_effective(effective, route)
    assert (forward.cautious or date.max) > forward.effective >= effective


def test_a_day_short_is_short_notice():
    (finding,) = date_findings(filing("2021-02-24", "2021-03-09", "40.6(a)"))
    assert (finding.kind, finding.severity, finding.page) == ("short-notice", "error", 1)
    assert finding.message.startswith(
        "The effective date is March 9, 2021, but a filing made on February 24, 2021 under 40.6(a) "
        "could not take effect before March 10, 2021."
    )


@pytest.mark.parametrize(
    "lawful",
    [
        filing("2009-08-28", "2009-09-07", "40.2", "40.6"),
        filing("2021-02-24", "2021-02-15", "40.6(d)"),
        filing("2021-02-24", "2021-02-23", "40.6(a)", "40.6(a)(6)"),
        filing("2021-02-24", "2021-02-24", "40.6(a)", subject="Delisting of Barley Futures"),
        filing("2021-03-01", "2021-03-14", "40.6(a)", trade_date=day("2021-03-15")),
        filing("2021-02-26", "2021-02-28", "40.2"),
        filing("2021-02-24", "2021-02-26", "40.2", "40.6(a)", action=Action.ADOPT),
        filing(None, "2021-02-26", "40.6(a)"),
    ],
)
def test_what_is_not_short_notice(lawful):
    assert kinds(lawful) == []


def test_under_two_routes_an_old_rule_may_need_the_longer_one():
    assert kinds(filing("2021-02-24", "2021-02-26", "40.2", "40.6(a)")) == [("short-notice", "warning")]
    assert kinds(filing("2021-02-24", "2021-02-24", "40.2", "40.6(a)")) == [("short-notice", "error")]


def test_doubtful_dates_make_one_finding():
    found = filing("2021-02-24", "2021-03-15", "40.6(a)", basis=Basis.APPROXIMATE)
    open_ended = Amendment(Action.AMEND, "102", effective=EffectiveDate(None, Basis.APPROXIMATE))
    (finding,) = date_findings(replace(found, amendments=(*found.amendments, open_ended)))
    assert finding.kind == "uncertain-date"
    assert finding.message == (
        "The effective date of Rule 101 is taken as March 15, 2021, but the letter does not fix it. "
        "The effective date of Rule 102 is not yet known, so the text stays pending until a date is set."
    )


def test_a_correction_settles_a_computed_date():
    letter = Letter(filed=day("2019-12-12"), dates=(computed_date(day("2019-12-12"), ["40.6(a)"]),))
    assert "December 27, 2019 (December 30, 2019 if" in date_findings(Filing(letter))[0].message
    corrected = Amendment(Action.AMEND, "101", effective=EffectiveDate(day("2019-12-30"), Basis.CORRECTED))
    assert kinds(Filing(letter, (corrected,))) == []


def test_the_clock_in_words():
    sentences = clock_sentences(filing("2021-02-24", "2021-03-12", "40.6(a)"))
    assert sentences[0] == "Filed on February 24, 2021 under 40.6(a), it could take effect on March 10, 2021."
    assert sentences[-1] == "The effective date is March 12, 2021, 12 business days after the filing."
