// The house style of an invented exchange.

#let exchange = "Larkspur Futures Exchange, LLC"
#let navy = rgb("#1f3557")
#let grey = luma(90)

#let ins(body) = text(fill: rgb("#12429e"), underline(evade: false, offset: 0.14em, stroke: 0.55pt, body))
#let del(body) = text(fill: rgb("#b3261e"), strike(offset: -0.27em, stroke: 0.55pt, body))
#let omitted = align(center, block(above: 1.3em, below: 1.3em, "* * * * *"))
#let chapter(number, title) = heading(level: 1)[CHAPTER #number \ #upper(title)]
#let rule(title) = heading(level: 2, title)
#let sub(body) = pad(left: 2.2em, body)

#let schedule(columns, ..cells) = pad(left: 2.2em, right: 2.2em, table(
  columns: columns,
  stroke: 0.5pt + luma(110),
  inset: (x: 7pt, y: 6pt),
  table.header(..cells.pos().slice(0, columns.len()).map(strong)),
  ..cells.pos().slice(columns.len()),
))

#let house(title, running, body) = {
  set document(title: title, author: exchange, date: none)
  set text(font: "Libertinus Serif", size: 11pt, hyphenate: false)
  set par(justify: true, leading: 0.58em, spacing: 1.15em)
  set page(
    paper: "us-letter",
    margin: (x: 1.1in, y: 1in),
    header: context if here().page() > 1 { text(9pt, fill: grey)[#exchange #h(1fr) #running] },
    footer: context text(9pt, fill: grey)[A sample from an invented exchange #h(1fr) Page #here().page()],
  )
  show table: set par(justify: false)
  show heading: set text(size: 11pt)
  show heading: set block(above: 1.7em, below: 1.1em)
  show heading.where(level: 1): set align(center)
  body
}

#let letterhead = {
  text(19pt, fill: navy, weight: "bold")[Larkspur Futures Exchange]
  h(1fr)
  text(9pt, fill: grey)[400 Harbor Quay, Duluth, Minnesota]
  v(-0.5em)
  line(length: 100%, stroke: 1.4pt + navy)
}

// `letter` is what follows the filer's name in the first sentence; `body` is the exhibit.
#let filing(number: none, date: none, regulation: "40.6(a)", subject: none, principles: none, letter: none, body) = {
  show: house.with("LFX Submission No. " + number, [Submission No. #number])
  letterhead
  [
    #date

    *VIA CFTC PORTAL*

    Office of the Secretariat \
    Commodity Futures Trading Commission \
    Three Lafayette Centre \
    1155 21st Street, N.W. \
    Washington, D.C. 20581

    *Re: #subject \
    Submission No. #number*

    Dear Secretary:

    Pursuant to Section 5c(c)(1) of the Commodity Exchange Act (the "Act") and Commission Regulation #regulation,
    #exchange ("LFX" or the "Exchange") hereby certifies #letter

    The Exchange has reviewed the core principles for designated contract markets. #principles

    The Exchange certifies that this submission complies with the Act and the Commission's regulations, and that
    a notice of pending certification and a copy of this submission were posted on its website at the time of
    filing. No substantive opposing views were expressed to the Exchange.

    #block(breakable: false)[
      Sincerely,

      #v(0.6em)
      Chief Regulatory Officer \
      #exchange

      Enclosure
    ]

    #pagebreak()
    = EXHIBIT A

    #align(center)[(Additions are #ins[underlined]\; deletions are #del[struck through].)]
  ]
  body
}

#let freight = chapter(12, "Lake Freight Index Futures")
