#import "template.typ": *
#show: filing.with(
  number: "25-11",
  date: [June 13, 2025],
  subject: [Exchange Fee and Contract Months for Lake Freight Index Futures],
  letter: [
    amendments to Rules 1202(b) and 1206(a), as shown in Exhibit A. The amendments will become effective on
    July 1, 2025.

    The amendments end the introductory exchange fee that has applied since the contract was listed on
    March 17, 2025. They also extend the listing cycle from six months to twelve, so that a shipper can hedge a whole
    navigation season at once.
  ],
  principles: [
    The fee applies equally to all participants (Core Principle 2), and the amended terms will be published in the
    Rulebook (Core Principle 7).
  ],
)

#freight

#omitted

#rule[1202\. Contract Specifications]

(a) No changes.

(b) _Contract Months._ The Exchange may list up to #del[six] #ins[twelve] consecutive calendar months.

(c) – (e) No changes.

#omitted

#rule[1206\. Fees]

(a) Each party to a trade shall pay an exchange fee of \$0.#del[2]#ins[7]5 per contract.

#omitted
