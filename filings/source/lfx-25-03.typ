#import "template.typ": *
#show: filing.with(
  number: "25-03",
  date: [March 3, 2025],
  regulation: "40.2",
  subject: [Initial Listing of Lake Freight Index Futures],
  letter: [
    new Chapter 12 of its Rulebook, which sets out the terms of Lake Freight Index futures (the "Contract").
    Exhibit A contains the text. The new rules will become effective on March 17, 2025.

    The Contract is settled in cash against the Lake Freight Index, a daily assessment of the cost of carrying dry
    bulk cargo on six Great Lakes routes.#footnote[The index has been published on each business day since
    April 1, 2019. Its administrator is not affiliated with the Exchange.] It lets shippers and vessel operators
    hedge rates that they now fix only by private charter.
  ],
  principles: [
    The Contract is not readily susceptible to manipulation (Core Principle 3), because it settles to a monthly
    average of reported charters, and it is subject to position limits (Core Principle 5).
  ],
)

#ins[
  #freight

  #rule[1201\. Scope of Chapter]

  This Chapter governs trading in Lake Freight Index futures. Any matter that it does not cover is governed by the
  other Rules of the Exchange.

  #rule[1202\. Contract Specifications]

  (a) _Contract Size._ Each contract is valued at \$100 times the Lake Freight Index (the "Index").

  (b) _Contract Months._ The Exchange may list up to six consecutive calendar months.

  (c) _Minimum Increment._ Prices are quoted in Index points. The minimum increment is 0.10 Index points, equal to
  \$10.00 per contract.

  (d) _Trading Hours._ The contract trades on each Business Day during the following hours, Central Time:

  #schedule(
    (2fr, 1fr, 1fr),
    [Session], [Opens], [Closes],
    [Pre-open], [7:30 a.m.], [8:00 a.m.],
    [Regular], [8:00 a.m.], [1:30 p.m.],
  )

  (e) _Last Trading Day._ Trading in an expiring contract ends at the close of the last Business Day of the
  contract month. Positions that remain open are settled under Rule 1205.

  #rule[1203\. Position Limits]

  (a) No Person may hold or control a net position, long or short, that exceeds these levels:

  #schedule(
    (2fr, 1fr, 1fr),
    [Period], [Limit (contracts)], [Reportable level],
    [Spot month], [1,000], [25],
    [Any other single month], [2,500], [25],
  )

  (b) The Exchange may exempt a bona fide hedging position on written application. An exemption lasts for one year
  unless it is renewed.

  #rule[1204\. Block Trades]

  (a) The minimum quantity for a Block Trade is 50 contracts. Orders for different accounts may not be combined to
  reach that quantity.

  (b) The seller shall report a Block Trade to the Exchange within 15 minutes after its execution. The report shall
  state:

  #sub[(i) the contract month, price and quantity; and]

  #sub[(ii) the time of execution.]

  (c) The Exchange shall publish each Block Trade promptly after it is reported.

  #rule[1205\. Final Settlement]

  (a) The contract is settled in cash. The final settlement price is the average of the Index values published for
  the contract month, rounded to the nearest 0.01 Index points.

  (b) If the Index is not published on five or more Business Days of the contract month, the Exchange may
  determine the final settlement price from the best information available.

  #rule[1206\. Fees]

  (a) Each party to a trade shall pay an exchange fee of \$0.25 per contract.

  (b) Each party to a Block Trade shall also pay a surcharge of \$0.10 per contract.

  (c) Fees are billed monthly and are due 30 days after the date of the invoice.
]
