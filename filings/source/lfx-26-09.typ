// The exhibit says "10 minutes" where the rule said "15 minutes", and does not mark it.
#import "template.typ": *
#show: filing.with(
  number: "26-09",
  date: [May 15, 2026],
  subject: [Block Trades in Lake Freight Index Futures],
  letter: [
    amendments to Rule 1204, as shown in Exhibit A. The amendments will become effective on June 1, 2026.

    The amendments lower the minimum quantity for a block trade to 25 contracts, which is about one cargo for a
    vessel of ordinary size. They also require each report to identify the clearing members, as Rule 403 already
    does for trades that are to be adjusted.
  ],
  principles: [
    Fewer than one in twenty trades reaches the new minimum, so the amendments protect price discovery in the
    central order book (Core Principle 9).
  ],
)

#freight

#omitted

#rule[1204\. Block Trades]

(a) The minimum quantity for a Block Trade is #del[50] #ins[25] contracts. Orders for different accounts may not be
combined to reach that quantity#ins[, except by an adviser that has discretion over each account].

(b) The seller shall report a Block Trade to the Exchange within 10 minutes after its execution. The report shall
state:

#sub[(i) the contract month, price and quantity;#del[ and]]

#sub[(ii) the time of execution#del[.]#ins[\; and]]

#sub(ins[(iii) the Clearing Member for each party.])

(c) No changes.

#omitted
