// The layout of the report. All its content comes as JSON from app/writers/pdf, and is only ever shown as strings.
#let report = json(bytes(sys.inputs.report))
#let cover = report.cover
#let ink = rgb("1F4E5F")
#let wash = rgb("EAF1F3")
#let grey = rgb("595959")
#let alert = rgb("A84B00")

#set document(title: cover.title + " – " + cover.undertaking, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: report.language, number-width: "tabular", ligatures: false)
#set par(spacing: 0.9em)
#set page(paper: "a4", margin: (x: 2cm, top: 1.9cm, bottom: 2.1cm), footer: context if counter(page).get().first() > 1 {
  set text(7.5pt, grey)
  grid(columns: (1fr, auto), column-gutter: 1em, cover.footer, counter(page).display("1 / 1", both: true))
})
#set heading(numbering: "1.1")
#show heading: set text(ink)
#show heading.where(level: 1): it => block(above: 2.2em, below: 0.9em, sticky: true, text(17pt, it))
#show heading.where(level: 2): it => block(above: 1.5em, below: 0.7em, sticky: true, text(12.5pt, it))

#let caption(title) = block(sticky: true, above: 1.3em, below: 0.5em, text(9.5pt, ink, weight: "bold", title))
#let note(words) = if words != "" { block(above: 0.5em, text(8pt, grey, style: "italic", words)) }
#let warmth(heat) = if heat != 0 {
  rgb(if heat > 0 { "E69F00" } else { "0072B2" }).lighten(100% - 30% * calc.min(calc.abs(heat), 1))
}
#let point(pair) = (pair.at(0) * 1pt, pair.at(1) * 1pt)

#let show-table(it) = block(breakable: it.rows.len() > 16, above: 1.3em, {
  caption(it.title)
  set text(8.3pt * it.scale, hyphenate: false)
  let cells(row) = row.cells.enumerate().map(((index, cell)) => {
    let body = if row.strong { strong(cell) } else if index in row.struck { strike(text(grey, cell)) } else { cell }
    if index == 0 and row.indent > 0 { pad(left: row.indent * 7pt, body) } else { body }
  })
  table(
    columns: it.columns.map(column => if column.fixed { column.share * 3.75pt * it.scale } else { column.share * 1fr }),
    align: (x, y) => (if it.columns.at(x).left { left } else { right }) + (if y == 0 { bottom } else { top }),
    inset: (x, y) => (left: if x > 0 and it.columns.at(x).left { 7pt } else { 3pt * it.scale }, right: 3pt * it.scale, y: 3pt),
    stroke: (x, y) => (bottom: 0.3pt + rgb("D5DEE1")),
    fill: (x, y) => if y == 0 { ink } else if it.rows.at(y - 1).strong { wash } else { warmth(it.rows.at(y - 1).heat.at(x)) },
    table.header(..it.columns.map(column => text(white, column.title))),
    ..it.rows.map(cells).flatten(),
  )
  note(it.note)
})

#let show-shape(it) = if it.shape == "area" {
  place(polygon(fill: rgb(it.colour), ..it.points.map(point)))
} else if it.shape == "line" {
  let (first, ..rest) = it.points.map(point)
  let pen = (paint: rgb(it.colour), thickness: it.thickness * 1pt, dash: if it.dashed { "dashed" }, join: "round")
  place(curve(stroke: pen, curve.move(first), ..rest.map(curve.line)))
} else if it.shape == "dot" {
  let (x, y) = point(it.at)
  let paint = rgb(it.colour)
  place(dx: x - 1.3pt, dy: y - 1.3pt, circle(radius: 1.3pt, stroke: 0.4pt + paint, fill: if not it.hollow { paint }))
} else {
  let (x, y) = point(it.at)
  let (width, height) = (it.width * 1pt, 26pt)
  let (dx, dy, how) = (
    below: (-width / 2, 3pt, center + top),
    above: (-width / 2, -height - 2.5pt, center + bottom),
    left: (-width - 3pt, -height / 2, right + horizon),
    right: (3pt, -height / 2, left + horizon),
  ).at(it.side)
  place(dx: x + dx, dy: y + dy, box(width: width, height: height, align(how, it.text)))
}

#let key(entry) = box({
  let paint = rgb(entry.colour)
  if entry.style in ("line", "dashed") {
    box(baseline: -2pt, line(length: 14pt, stroke: (paint: paint, dash: if entry.style == "dashed" { "dashed" })))
  } else if entry.style in ("points", "crosses") {
    box(baseline: -1pt, circle(radius: 1.6pt, stroke: 0.4pt + paint, fill: if entry.style == "points" { paint }))
  } else {
    // Bands lie one on another, widest first, so each shows as dark as it ends up.
    let shade = if entry.style == "band" { paint.transparentize(calc.pow(0.78, entry.depth) * 100%) } else { paint }
    box(width: 6pt, height: 6pt, fill: shade)
  }
  h(3pt) + entry.label
})

#let show-chart(it) = block(breakable: false, above: 1.3em, {
  caption(it.title)
  set text(7.8pt, hyphenate: true)
  set par(leading: 0.35em, spacing: 0.5em)
  if it.beside != "" { block(text(grey, it.beside)) }
  let (width, height) = point(it.size)
  block(width: width, height: height, for shape in it.shapes { show-shape(shape) })
  align(center, text(grey, it.below))
  if it.legend.len() > 0 { align(center, par(leading: 0.6em, it.legend.map(key).join(h(10pt, weak: true) + " "))) }
  note(it.note)
})

#let show-tiles(it) = grid(
  columns: it.values.map(_ => 1fr), column-gutter: 5pt, fill: wash, inset: 7pt,
  ..it.values.map(((title, value)) => stack(spacing: 6pt, text(8.3pt, grey, title), text(13pt, ink, strong(value)))),
)

#let barred(paint, body) = block(width: 100%, stroke: (left: 1.5pt + paint), inset: (left: 7pt, y: 2pt), body)

#v(2.2cm)
#text(13pt, grey, cover.title)
#block(above: 0.9em, text(25pt, ink, weight: "bold", cover.undertaking))
#block(above: 1em, text(14pt, cover.subtitle))
#v(0.8cm)
#table(
  columns: (auto, 1fr), stroke: (x, y) => (bottom: 0.3pt + rgb("D5DEE1")), inset: (left: 0pt, right: 14pt, y: 5pt),
  ..cover.facts.pairs().map(((name, value)) => (text(grey, name), value)).flatten(),
)
#v(0.8cm)
#outline(title: none, depth: 1)
#v(1fr)
#grid(
  columns: cover.signature.map(_ => 1fr), rows: 2.2cm, column-gutter: 12pt, stroke: (bottom: 0.5pt + grey),
  ..cover.signature.map(words => text(9pt, grey, words)),
)

#pagebreak()

#for chapter in report.chapters {
  heading(chapter.title)
  for it in chapter.blocks {
    if it.kind == "table" { show-table(it) }
    else if it.kind == "chart" { show-chart(it) }
    else if it.kind == "tiles" { show-tiles(it) }
    else if it.kind == "heading" { heading(level: 2, it.text) }
    else if it.kind == "quote" { barred(ink, emph(it.text)) }
    else if it.kind == "warning" { barred(alert, text(9.5pt, it.text)) }
    else if it.kind == "note" { block(text(9pt, grey, it.text)) }
    else { block(par(justify: true, it.text)) }
  }
}
