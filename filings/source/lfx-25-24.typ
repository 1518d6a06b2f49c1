#import "template.typ": *
#show: filing.with(
  number: "25-24",
  date: [December 12, 2025],
  subject: [Position Limits for Lake Freight Index Futures],
  letter: [
    amendments to Rule 1203, as shown in Exhibit A.

    Open interest in the contract has tripled since its first quarter of trading, and the volume of charters behind
    the index has grown by half.#footnote[The supporting data is in Exhibit B, for which the Exchange has requested
    confidential treatment under Commission Regulation 40.8.] The amendments raise the spot-month and single-month
    limits, and add a limit for all months combined. Exemptions already granted remain valid.
  ],
  principles: [
    The new limits remain low enough to reduce the threat of manipulation or congestion (Core Principles 3 and 5).
  ],
)

#freight

#omitted

#rule[1203\. Position Limits]

(a) No Person may hold or control a net position, long or short, that exceeds these levels:

#schedule(
  (2fr, 1fr, 1fr),
  [Period], [Limit (contracts)], [Reportable level],
  [Spot month], [#del[1,000] #ins[1,500]], [25],
  [Any other single month], [#del[2,500] #ins[4,000]], [25],
  ins[All months combined], ins[6,000], ins[50],
)

(b) No changes.

#omitted
