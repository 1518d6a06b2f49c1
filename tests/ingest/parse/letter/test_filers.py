import pytest

from ruletrail.ingest.parse.letter.exchanges import exchange_key, find_exchange
from ruletrail.model.filing import Exchange
from tests.helpers.letters import letter


@pytest.mark.parametrize(
    ("opening", "codes"),
    [
        ("ICE Futures U.S., Inc. (“Exchange”) submits amendments.", "IFUS"),
        ("Pursuant to the Commodity Exchange Act, CBOE Futures Exchange, LLC submits this.", "CFE"),
        ("KalshiEX LLC (Kalshi), a registered DCM, hereby notifies the Commission.", "KALSHI"),
        ("North American Derivatives Exchange, Inc. d/b/a Example (“Ex”) hereby submits this.", "NADEX"),
        ("CME hereby certifies amendments.", "CME"),
        (
            "Chicago Mercantile Exchange Inc. (“CME”), in its capacity as a market (“DCM”), The "
            "Board of Trade of "
            "the City of Chicago, Inc. (“CBOT”), New York Mercantile Exchange, Inc. (“NYMEX”), and Commodity "
            "Exchange, Inc. (“COMEX”) (collectively, the “Exchanges”) are certifying amendments.",
            "CME CBOT NYMEX COMEX",
        ),
        ("NYMEX and COMEX hereby certify amendments.", "NYMEX COMEX"),
        ("CME Group Inc., on behalf of NYMEX and COMEX, submits amendments.", "NYMEX COMEX"),
        (
            "Larkspur Futures Exchange, LLC (“LFX”) and Larkspur Clear, LLC (“LC”) hereby certify this.",
            "LFX LC",
        ),
        ("Larkspur Futures Exchange, LLC (“Larkspur” or the “Exchange”) certifies this.", "LARKSPUR"),
        ("Larkspur Futures Exchange, LLC (“Larkspur Futures”, “LFX”) certifies this.", "LFX"),
        ("Larkspur Futures Exchange, LLC (the “Exchange”) certifies this.", "LFE"),
        ("The Larkspur Grain and Oilseed Exchange hereby certifies this.", "LGOE"),
        ("Cedar Metals Exchange, Inc. hereby certifies this.", "CEDAR"),  # not CME
        ("Larkspur Commodity Exchange, Inc. (“LCX”) certifies this.", "LCX"),
        ("Larkspur SEF LLC (“LSEF”), a subsidiary of Larkspur Markets, Inc. (“LMI”), submits this.", "LSEF"),
        ("Larkspur SEF LLC (“LSEF”), whose trades clear at LCH Limited (“LCH”), submits this.", "LSEF"),
        ("To match changes by CME, Larkspur Exchange, LLC (“LX”) hereby certifies this.", "LX"),
        (
            "Larkspur Exchange, LLC (“LX”) certifies a link with The Options Clearing Corporation (“OCC”).",
            "LX",
        ),
        ("I am counsel to Larkspur Markets LLC (“LM” or the “Exchange”). I enclose a notice.", "LM"),
        ("Board of Trade of Larkspur, Inc. (“BTL”) certifies this.", "BTL"),
        ("Larkspur Derivatives (“LD”) hereby certifies this.", "LD"),
        ("Société Larkspur Dérivés SA (“SLD”) hereby certifies this.", "SLD"),
    ],
)
def test_who_files(opening, codes):
    assert [exchange.code for exchange in letter(opening=opening).exchanges] == codes.split()


def test_the_full_name_is_given_even_when_only_the_letterhead_has_it():
    head = "Larkspur Futures Exchange, LLC\n12 Quay Street\n\nRe: Submission No. LFX-2026-009"
    found = letter(head=head, opening="The Exchange hereby certifies amendments that follow CME's.")
    assert found.exchanges == (Exchange("LFX", "Larkspur Futures Exchange, LLC"),)


@pytest.mark.parametrize(
    ("cover", "expected"),
    [
        ("Cboe Futures Exchange, LLC\nRulebook", Exchange("CFE", "Cboe Futures Exchange, LLC")),
        ("ICE FUTURES U.S.®, INC. RULES", Exchange("IFUS", "ICE Futures U.S., Inc.")),
        ("Rules of the Larkspur Futures Exchange", Exchange("LFE", "Larkspur Futures Exchange")),
        ("Larkspur Markets LLC (“LMX”) Rulebook", Exchange("LMX", "Larkspur Markets LLC")),
        ("Larkspur Derivatives Rulebook", Exchange("LD", "Larkspur Derivatives")),
        ("Commodity Exchange Act\nPowers of the Exchange\nForeign Exchange\nWheat Futures", None),
        ("Commodity Futures Trading Commission\nSecurities and Exchange Commission", None),
    ],
)
def test_the_exchange_on_a_cover(cover, expected):
    assert find_exchange(cover) == expected


def test_spellings_of_one_name_share_a_key():
    assert exchange_key("The Larkspur Grain & Feed Exchange, L.L.C.") == exchange_key(
        "LARKSPUR GRAIN AND FEED EXCHANGE"
    )
    assert exchange_key("Chicago Board of Trade") == exchange_key(
        "Board of Trade of the City of Chicago, Inc."
    )
    assert exchange_key("Larkspur Exchange, LLC") != exchange_key("Larkspur Clear, LLC")
