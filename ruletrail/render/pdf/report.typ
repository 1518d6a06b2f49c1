// Sets a Report, which writer.py hands over as JSON. Strings are shown, never evaluated.
#let report = json(bytes(sys.inputs.report))

// A long report is set in volumes (see volumes.py).
#let volume = report.at("volume", default: none)
#let first-page = if volume == none { 1 } else { volume.first-page }
#let target(name) = if volume == none { label(name) } else { "anchor:" + name }

#let quiet = rgb("57534E")
#let hairline = rgb("C9C5BE")
#let accent = rgb("1F3A5F")
#let caution = rgb("8A5A00")
#let step = 25pt

#set document(title: report.title, date: none)
// The page must show the very characters of the text.
#set text(
  font: "Libertinus Serif",
  size: 11pt,
  lang: "en",
  hyphenate: false,
  ligatures: false,
  overhang: false,
  features: (calt: 0),
)
#set smartquote(enabled: false)
#set super(typographic: false, size: 0.68em, baseline: -0.35em)
#set sub(typographic: false, size: 0.68em, baseline: 0.18em)
#set par(leading: 0.62em, spacing: 1.15em)
#set underline(evade: false, stroke: 0.55pt, offset: 0.14em)
#set strike(stroke: 0.55pt, offset: -0.26em)

#let running-head = context if report.head != "" and (report.plain or first-page + here().page() > 2) {
  set text(size: 8.5pt, fill: quiet)
  // The section that the page opens with: one that starts at its very top, or else the last to start.
  let opening = query(selector(<division>).after(here())).at(0, default: none)
  let place = if opening != none { opening.location().position() }
  if place == none or place.page != here().page() or place.y > 1in + step {
    opening = query(selector(<division>).before(here())).at(-1, default: none)
  }
  let division = if opening != none { opening.value }
  grid(columns: (auto, 1fr), column-gutter: 2em, align: (left, right), report.head, division)
}
#set page(
  paper: "us-letter",
  flipped: report.landscape,
  margin: (x: 1.1in, y: 1in),
  header: running-head,
  footer: context align(center, text(size: 9pt, fill: quiet, counter(page).display())),
)

#let run(it) = {
  if type(it) == str { return it }
  if type(it) == array { return box(it.map(run).join()) }
  let body = it.text
  if "bold" in it { body = strong(body) }
  if "italic" in it { body = text(style: "italic", body) }
  if "doubtful" in it { body = highlight(fill: rgb("FFF1B8"), body) }
  if "under" in it { body = underline(body) }
  if it.at("under", default: 0) == 2 { body = underline(offset: 0.27em, body) }
  if it.at("through", default: 0) == 1 { body = strike(body) }
  if it.at("through", default: 0) == 2 { body = strike(offset: -0.19em, strike(offset: -0.33em, body)) }
  if "raised" in it { body = super(body) }
  if "lowered" in it { body = sub(body) }
  if "ink" in it { body = text(fill: rgb(it.ink), body) }
  if "link" in it { body = link(target(it.link), body) }
  body
}
#let runs(items) = items.map(run).join()
#let anchor(name) = if name != "" [#metadata(none)#label(name)]

// Bold is a weight, not a step up, so that bold words in a heading match the rest.
#show strong: it => text(weight: "bold", it.body)
// A bookmark holds a heading's plain title. What the page shows travels as the supplement.
#show heading: it => it.supplement
#show heading: set text(size: 11pt)
#let bookmarked(title, level, body) = heading(level: level, supplement: body, title)

#let section-heading(it) = {
  let looks = ((14.5pt, 24pt, 12pt), (12pt, 20pt, 10pt), (11pt, 17pt, 9pt))
  let (size, above, below) = looks.at(calc.min(it.level, looks.len()) - 1)
  let places = anchor(it.anchor) + if it.in-head [#metadata(it.title)<division>]
  bookmarked(it.title, it.level, block(above: above, below: below, sticky: true, width: 100%, {
    set align(center) if it.centered
    places + text(size: size, runs(it.runs))
  }))
}

// The text has the note's raised number already, and so has the note.
#let foot-note(items) = footnote(numbering: _ => "", text(size: 9pt, runs(items)))

#let paragraph(it) = {
  let hang = if it.label == () { 0pt } else { step }
  let is-heading = it.role == "heading"
  set text(size: 9pt) if it.role == "footnote"
  set align(center) if it.centered
  let opening = if it.label != () {
    context {
      let words = runs(it.label)
      // The label ends in a space, which a box would drop.
      let width = measure(words + "|").width - measure("|").width
      words + h(calc.max(step - width, 0pt))
    }
  }
  let body = block(
    width: 100%,
    inset: (left: step * it.depth - hang),
    sticky: is-heading or it.leads,
    breakable: not it.unbroken,
    above: if is-heading { 1.4em } else { 1.15em },
    below: 1.15em,
    anchor(it.anchor) + par(hanging-indent: hang, opening + runs(it.runs) + it.notes.map(foot-note).join()),
  )
  if is-heading { bookmarked(it.title, it.level, body) } else { body }
}

#let gap(it) = pad(left: step * it.depth, block(
  width: 100%,
  inset: 6pt,
  stroke: (paint: caution, thickness: 0.5pt, dash: "dashed"),
  text(size: 10pt, style: "italic", fill: caution, runs(it.runs)),
))

#let leads(it) = it.at("leads", default: false)

#let note(it) = if it.role == "plain" {
  if leads(it) { block(sticky: true, par(runs(it.runs))) } else { par(runs(it.runs)) }
} else if it.role == "aside" {
  block(spacing: 10pt, sticky: leads(it), text(size: 9pt, fill: quiet, runs(it.runs)))
} else {
  let (edge, ground) = if it.role == "caveat" { (caution, "FBF6E9") } else { (accent, "EFF3F8") }
  block(
    width: 100%,
    spacing: 9pt,
    sticky: leads(it),
    inset: (x: 8pt, y: 6pt),
    fill: rgb(ground),
    stroke: (left: 2pt + edge),
    text(size: 9.5pt, runs(it.runs)),
  )
}

#let facts(it) = {
  set text(size: 10pt)
  let cells = it.items.map(((name, value)) => (text(fill: quiet, name), runs(value)))
  let rows = grid(columns: (72pt, 1fr), column-gutter: 8pt, row-gutter: 0.85em, ..cells.flatten())
  block(sticky: leads(it), rows)
}

#let rows-table(it) = {
  let ruled = it.look == "grid"
  set text(size: 9.5pt * it.scale)
  set par(leading: 0.55em)
  let cells(rows) = rows
    .map(row => row.cells.map(((columns, body)) => table.cell(
      colspan: columns,
      breakable: row.tall,
      fill: if ruled and row.header { rgb("F4F2EE") },
      text(weight: if row.header { "bold" } else { "regular" }, [#runs(body)]),
    )))
    .flatten()
  let header = if it.headers > 0 { (table.header(..cells(it.rows.slice(0, it.headers))),) } else { () }
  block(inset: (left: step * it.depth), spacing: 13pt, breakable: it.tall, table(
    columns: it.shares.map(share => share * 1fr),
    inset: if ruled { (x: 0.5em, y: 0.6em) } else { (left: 0em, right: 1em, y: 0.6em) },
    stroke: if ruled { 0.5pt + rgb("8C8880") } else { (_, _) => (bottom: 0.5pt + hairline) },
    ..header,
    ..cells(it.rows.slice(it.headers)),
  ))
}

#let item(it) = if it.kind == "quote" {
  set text(size: 10.5pt)
  block(inset: (left: 11pt, y: 2pt), stroke: (left: 1pt + hairline), it.items.map(item).join())
} else {
  let setters = (
    page: _ => pagebreak(weak: true),
    heading: section-heading,
    paragraph: paragraph,
    gap: gap,
    note: note,
    facts: facts,
    table: rows-table,
  )
  setters.at(it.kind)(it)
}

#let contents-line(entry, nested) = context {
  let top = entry.level == 1 and nested
  let number = if volume == none { counter(page).at(label(entry.anchor)).first() } else {
    volume.pages.at(entry.anchor, default: 0)
  }
  set text(size: 10pt, weight: if top { "bold" } else { "regular" })
  block(above: if top { 1.2em } else { 0.7em }, below: 0.7em, sticky: top, inset: (left: 12pt * (entry.level - 1)), link(
    target(entry.anchor),
    grid(
      columns: (1fr, 22pt),
      align: (left, right + bottom),
      [#entry.title #box(width: 1fr, text(fill: quiet, weight: "regular", repeat(gap: 2.5pt, justify: false)[.]))],
      str(number),
    ),
  ))
}

#if first-page > 1 { counter(page).update(first-page) }
#if not report.plain and first-page == 1 {
  if report.kicker != "" {
    block(below: 11pt, text(size: 9.5pt, weight: "bold", fill: accent, report.kicker))
  }
  bookmarked(report.title, 1, block(below: 16pt, text(size: 20pt, report.title)))
  report.front.map(item).join()
  block(above: 13pt, below: 16pt, line(length: 100%, stroke: 0.6pt))
}
#if report.contents != () {
  section-heading((title: "Contents", runs: ("Contents",), level: 1, anchor: "", centered: false, in-head: false))
  let nested = report.contents.any(entry => entry.level > 1)
  report.contents.map(entry => contents-line(entry, nested)).join()
}
#report.body.map(item).join()
#if volume != none {
  context {
    let places = volume.anchors.map(name => locate(label(name)).position()).map(at => (at.page, at.y.pt()))
    pdf.attach("places.json", bytes(json.encode(places)))
  }
}
