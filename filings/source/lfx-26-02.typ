#import "template.typ": *
#show: filing.with(
  number: "26-02",
  date: [February 20, 2026],
  subject: [Price Limits and Trading Halts for Lake Freight Index Futures],
  letter: [
    new Rule 1205 (Price Limits and Trading Halts), effective on Sunday, March 8, 2026, for trade date Monday,
    March 9, 2026.

    Prices moved sharply when ice closed the locks early in January. The new rule pauses trading after a large move
    and then reopens it within a wider limit. To make room for it, the Exchange renumbers current Rule 1205 as
    Rule 1206 and current Rule 1206 as Rule 1207, and corrects a cross-reference in Rule 1202(e). Exhibit A shows
    the changes.
  ],
  principles: [
    A brief halt is a risk control of the kind that Core Principle 4 and Commission Regulation 38.255 call for.
  ],
)

#freight

#omitted

#rule[1202\. Contract Specifications]

(a) – (d) No changes.

(e) _Last Trading Day._ Trading in an expiring contract ends at the close of the last Business Day of the
contract month. Positions that remain open are settled under Rule #del[1205] #ins[1206].

#omitted

#ins[
  #rule[1205\. Price Limits and Trading Halts]

  (a) The contract may not trade at a price more than 10% above or below the previous daily settlement price.

  (b) If the nearest contract month is bid or offered at that limit for two minutes, trading in all months shall
  halt for five minutes. Trading then resumes with a limit of 20% for the rest of the Business Day.

  (c) No price limit applies to an expiring contract on its last trading day.
]

#rule[#del[1205\.] #ins[1206\.] Final Settlement]

(a) – (b) No changes.

#rule[#del[1206\.] #ins[1207\.] Fees]

(a) – (c) No changes.
