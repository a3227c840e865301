// The layout of the five documents. All their content comes as JSON, and is only ever shown as strings.
#import "report.typ": alert, barred, grey, ink, show-chart, show-table, show-tiles
#let content = json(bytes(sys.inputs.document))
#let cover = content.cover
#let is-draft = cover.draft_mark != ""

#set document(title: cover.title + " – " + cover.undertaking, date: none)
#set text(font: "Libertinus Serif", size: 11pt, lang: content.language, number-width: "tabular", ligatures: false)
#set par(spacing: 1em)
#set page(
  paper: "a4",
  margin: (x: 2cm, top: 2.1cm, bottom: 2.1cm),
  header: if is-draft { align(right, text(10pt, alert, weight: "bold", tracking: 1pt, cover.draft_mark)) },
  background: if is-draft { rotate(-50deg, text(100pt, luma(243), weight: "bold", cover.draft_mark)) },
  footer: context if cover.is_brief or counter(page).get().first() > 1 {
    set text(8pt, grey)
    let names = (cover.undertaking, cover.title, cover.subtitle).filter(name => name != "")
    grid(columns: (1fr, auto), column-gutter: 1em, names.join(" · "), counter(page).display("1 / 1", both: true))
  },
)
#show heading: set text(ink, hyphenate: false)
#show heading.where(level: 1): it => block(above: 1.5em, below: 0.8em, sticky: true, text(if cover.is_brief { 14pt } else { 17pt }, it))
#show heading.where(level: 2): it => block(above: 1.5em, below: 0.8em, sticky: true, text(13pt, it))
#show heading.where(level: 3): it => block(above: 1.4em, below: 0.8em, sticky: true, text(11pt, emph(it)))
#show outline.entry.where(level: 1): set block(above: 1.1em)
#show outline.entry.where(level: 1): strong

#let logo(height) = if content.has_logo { image("logo", height: height, width: 6cm, fit: "contain") }
#let facts = table(
  columns: (auto, 1fr), stroke: (x, y) => (bottom: 0.3pt + rgb("D5DEE1")), inset: (left: 0pt, right: 14pt, y: 5pt),
  ..cover.facts.pairs().map(((name, value)) => (text(9.5pt, grey, name), text(9.5pt, value))).flatten(),
)

#if cover.is_brief {
  grid(columns: (1fr, auto), align: horizon, stack(
    spacing: 10pt, text(13pt, grey, cover.undertaking), text(21pt, ink, strong(cover.title)), text(12pt, cover.subtitle),
  ), logo(2cm))
  line(length: 100%, stroke: 0.8pt + ink)
} else {
  logo(3cm)
  v(1fr)
  text(16pt, grey, cover.undertaking)
  block(above: 1.2em, text(27pt, ink, weight: "bold", hyphenate: false, cover.title))
  block(above: 1.4em, text(14pt, cover.subtitle))
  v(2fr)
  facts
  if cover.signature.len() > 0 {
    v(1cm)
    grid(
      columns: cover.signature.map(_ => 1fr), rows: 2.2cm, column-gutter: 12pt, stroke: (bottom: 0.5pt + grey),
      ..cover.signature.map(words => text(9pt, grey, words)),
    )
  }
  pagebreak()
  block(below: 1em, text(17pt, ink, strong(content.contents)))
  text(10pt, outline(title: none, depth: 2, indent: 1.2em))
  pagebreak()
}

#let captioned(it) = it + (title: it.word + str(it.rank) + " – " + it.title)
#for it in content.blocks {
  if it.kind == "heading" {
    if it.starts_page { pagebreak(weak: true) }
    heading(level: it.level, if it.number == "" { it.title } else { it.number + "\u{2002}" + it.title })
  } else if it.kind == "table" { block(above: 1.4em, below: 1.4em, show-table(captioned(it))) }
  else if it.kind == "chart" { block(above: 1.4em, below: 1.4em, show-chart(captioned(it))) }
  else if it.kind == "tiles" { show-tiles(it) }
  else if it.kind == "alert" { barred(alert, strong(it.text)) }
  else if it.kind == "gap" { block(text(10pt, alert, emph("[" + it.text + "]"))) }
  else if it.kind == "note" { block(text(9pt, grey, it.text)) }
  else if it.kind == "bullet" { block(above: 0.8em, inset: (left: 1em), list(marker: "–", par(justify: true, it.text))) }
  else { block(par(justify: true, it.text)) }
}
#if cover.is_brief { block(above: 2em, breakable: false, facts) }
