#import "template.typ": *
#show: filing.with(
  number: "26-15",
  date: [September 1, 2026],
  subject: [Trading Hours, Minimum Increment and Fees for Lake Freight Index Futures],
  letter: [
    amendments to Rules 1202 and 1207, as shown in Exhibit A. The amendments will become effective on
    September 21, 2026, except that the amendments to Rule 1207 will become effective on October 1, 2026.

    The amendments halve the minimum increment, lengthen the regular session, and add a short session for trades
    at the settlement price. From the start of the next billing month, they also remove the surcharge on block
    trades.
  ],
  principles: [
    A finer increment and longer hours promote competitive execution (Core Principle 9), and members will be told of
    the changes by notice (Core Principle 7).
  ],
)

#freight

#omitted

#rule[1202\. Contract Specifications]

(a) – (b) No changes.

(c) _Minimum Increment._ Prices are quoted in Index points. The minimum increment is #del[0.10] #ins[0.05] Index
points, equal to #del[\$10.00] #ins[\$5.00] per contract. #ins[A Block Trade may be priced in increments of 0.01
Index points.]

(d) _Trading Hours._ The contract trades on each Business Day during the following hours, Central Time:

#schedule(
  (2fr, 1fr, 1fr),
  [Session], [Opens], [Closes],
  [Pre-open], [7:30 a.m.], [8:00 a.m.],
  [Regular], [8:00 a.m.], [#del[1:30] #ins[3:00] p.m.],
  ins[Trading at settlement], ins[3:00 p.m.], ins[3:15 p.m.],
)

(e) No changes.

#omitted

#rule[1207\. Fees]

(a) Each party to a trade shall pay an exchange fee of \$0.75 per contract.

#del[(b) Each party to a Block Trade shall also pay a surcharge of \$0.10 per contract.]

(#del[c]#ins[b]) Fees are billed monthly and are due 30 days after the date of the invoice.
