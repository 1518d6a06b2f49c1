#import "template.typ": *
#show: house.with("LFX Rulebook", [Rulebook])

#let history(body) = block(above: 1.15em, text(9pt, body))
#let term(name) = heading(level: 2, name)
#let founding = history[Adopted January 6, 2025.]

#v(2.4in)
#align(center)[
  #text(22pt, fill: navy, weight: "bold")[#exchange (LFX)]

  #text(18pt)[Rulebook]

  #v(1in)
  Revised as of October 15, 2026
]

#pagebreak()
#chapter(1, "Definitions")

#term[Block Trade]

"Block Trade" means a privately negotiated trade that meets the minimum quantity set for the contract.

#founding

#term[Business Day]

"Business Day" means a day on which the Exchange is open for trading.

#founding

#term[Clearing Member]

"Clearing Member" means a Person that the Exchange has approved to clear trades for itself or for others.

#founding

#term[Exchange]

"Exchange" means Larkspur Futures Exchange, LLC.

#founding

#term[Person]

"Person" means an individual, corporation, partnership, trust or other entity.

#founding

#pagebreak()
#chapter(4, "Trading Practices")

#rule[401\. Priority of Orders]

Orders are matched by price and then by time of entry. An order loses its priority if its price is changed or its
quantity is increased.

#founding

#rule[402\. Prohibited Trading]

No Person shall:

#sub[(a) enter an order with the intent to cancel it before execution;]

#sub[(b) trade with itself in order to avoid taking a bona fide position; or]

#sub[(c) prearrange a trade, other than a Block Trade.]

#founding

#rule[403\. Error Trades]

(a) A party may ask the Exchange to review a trade within eight minutes after its execution. The request shall
identify the Clearing Member for that party.

(b) The Exchange may adjust the price of a trade that lies more than 2% from the prevailing market, or cancel the
trade. Its decision is final.

#history[Adopted January 6, 2025. Amended April 20, 2026 (26-06).]

#pagebreak()
#freight

#rule[1201\. Scope of Chapter]

This Chapter governs trading in Lake Freight Index futures. Any matter that it does not cover is governed by the
other Rules of the Exchange.

#history[Adopted March 17, 2025 (25-03).]

#rule[1202\. Contract Specifications]

(a) _Contract Size._ Each contract is valued at \$100 times the Lake Freight Index (the "Index").

(b) _Contract Months._ The Exchange may list up to twelve consecutive calendar months.

(c) _Minimum Increment._ Prices are quoted in Index points. The minimum increment is 0.05 Index points, equal to
\$5.00 per contract. A Block Trade may be priced in increments of 0.01 Index points.

(d) _Trading Hours._ The contract trades on each Business Day during the following hours, Central Time:

#schedule(
  (2fr, 1fr, 1fr),
  [Session], [Opens], [Closes],
  [Pre-open], [7:30 a.m.], [8:00 a.m.],
  [Regular], [8:00 a.m.], [3:00 p.m.],
  [Trading at settlement], [3:00 p.m.], [3:15 p.m.],
)

(e) _Last Trading Day._ Trading in an expiring contract ends at the close of the last Business Day of the
contract month. Positions that remain open are settled under Rule 1206.

#history[Adopted March 17, 2025 (25-03). Amended July 1, 2025 (25-11); March 8, 2026 (26-02); September 21, 2026
(26-15).]

#rule[1203\. Position Limits]

(a) No Person may hold or control a net position, long or short, that exceeds these levels:

#schedule(
  (2fr, 1fr, 1fr),
  [Period], [Limit (contracts)], [Reportable level],
  [Spot month], [1,500], [25],
  [Any other single month], [4,000], [25],
  [All months combined], [6,000], [50],
)

(b) The Exchange may exempt a bona fide hedging position on written application. An exemption lasts for one year
unless it is renewed.

#history[Adopted March 17, 2025 (25-03). Amended December 29, 2025 (25-24).]

#rule[1204\. Block Trades]

(a) The minimum quantity for a Block Trade is 25 contracts. Orders for different accounts may not be combined to
reach that quantity, except by an adviser that has discretion over each account.

(b) The seller shall report a Block Trade to the Exchange within 10 minutes after its execution. The report shall
state:

#sub[(i) the contract month, price and quantity;]

#sub[(ii) the time of execution; and]

#sub[(iii) the Clearing Member for each party.]

(c) The Exchange shall publish each Block Trade promptly after it is reported.

#history[Adopted March 17, 2025 (25-03). Amended June 1, 2026 (26-09).]

#rule[1205\. Price Limits and Trading Halts]

(a) The contract may not trade at a price more than 10% above or below the previous daily settlement price.

(b) If the nearest contract month is bid or offered at that limit for two minutes, trading in all months shall
halt for five minutes. Trading then resumes with a limit of 20% for the rest of the Business Day.

(c) No price limit applies to an expiring contract on its last trading day.

#history[Adopted March 8, 2026 (26-02).]

#rule[1206\. Final Settlement]

(a) The contract is settled in cash. The final settlement price is the average of the Index values published for
the contract month, rounded to the nearest 0.01 Index points.

(b) If the Index is not published on five or more Business Days of the contract month, the Exchange may
determine the final settlement price from the best information available.

#history[Adopted March 17, 2025 (25-03). Amended March 8, 2026 (26-02).]

#rule[1207\. Fees]

(a) Each party to a trade shall pay an exchange fee of \$0.75 per contract.

(b) Fees are billed monthly and are due 30 days after the date of the invoice.

#history[Adopted March 17, 2025 (25-03). Amended July 1, 2025 (25-11); March 8, 2026 (26-02); October 1, 2026
(26-15).]
