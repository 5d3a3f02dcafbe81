// The weekly sheets. All text arrives as JSON strings, so none of it is read as markup.
#let data = json(bytes(sys.inputs.data))
#set document(title: data.title, date: none)
#set page(paper: if data.paper == "letter" { "us-letter" } else { "a4" }, margin: 12mm)
#set text(font: "Libertinus Serif", lang: data.language, number-width: "tabular", ligatures: false)
#set smartquote(enabled: false)
#set par(leading: 0.45em, spacing: 0.6em)
#show heading: set text(size: 13pt)
#show heading: set block(above: 2.5mm, below: 3.5mm)

#let tick-box = box(width: 0.65em, height: 0.65em, outset: 0.12em, stroke: 0.7pt)

#let blank = box(width: 2.8em, height: 0.65em, outset: 0.25em, stroke: 0.5pt)

#let one-table(item, ticks, split: false) = {
  let headings = if ticks { (text(size: 0.6em, data.done),) + item.headings } else { item.headings }
  let starts-day(row) = row == 0 or not ticks or item.rows.at(row).at(0) != item.rows.at(row - 1).at(0)
  table(
    columns: (auto,) * (headings.len() - 1) + (1fr,),
    inset: (left: 0.3em, right: if split { 0.4em } else { 1.3em }, y: 0.38em),
    align: horizon,
    stroke: (_, y) => (
      top: if y == 0 { none } else if y == 1 { 1pt } else if starts-day(y - 1) { 0.5pt } else { 0.3pt + luma(190) },
      bottom: 0.5pt,
    ),
    table.header(..headings.map(strong)),
    ..item.rows.enumerate().map(((number, row)) => {
      let first = if starts-day(number) { strong(row.at(0)) } else { text(luma(90), row.at(0)) }
      (if ticks { (tick-box,) } else { () }) + (first,) + row.slice(1).map(cell => if cell == "____" { blank } else { cell })
    }).flatten(),
  )
}

#let tables(items, ticks) = if items.len() > 0 {
  block(below: 4mm, if items.len() == 1 { one-table(items.at(0), ticks) } else {
    grid(columns: (1fr, 1fr), column-gutter: 4mm, ..items.map(item => one-table(item, ticks, split: true)))
  })
}

#let qr-code(code) = {
  let box = "0 0 " + str(code.size) + " " + str(code.size)
  let svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='" + box + "'><path d='" + code.path + "'/></svg>"
  grid(columns: (22mm, 1fr), column-gutter: 2mm, align: horizon, image(bytes(svg), format: "svg", width: 100%, alt: code.text), code.text)
}

#let week(fitted, size) = {
  set text(size: size)
  text(size: 16pt, weight: "bold", data.title)
  heading(level: 1, fitted.sheet.heading)
  for alert in fitted.sheet.alerts {
    block(width: 100%, stroke: 1pt, inset: 1.5mm, below: 2mm, strong(alert))
  }
  for sentence in fitted.sheet.routine { block(below: 2mm, text(size: 1.1em, strong(sentence))) }
  for words in fitted.sheet.setup { block(below: 3mm, text(size: 0.92em, words)) }
  tables(fitted.jobs, true)
  tables(fitted.places, false)
  if fitted.sheet.gauge != none { tables((fitted.sheet.gauge,), false) }
  block(breakable: false, grid(
    columns: (data.map_width * 1mm, 1fr),
    column-gutter: 4mm,
    image(bytes(data.map), format: "svg", width: 100%, alt: data.map_text),
    text(size: 0.92em, {
      for note in fitted.sheet.notes { par(spacing: 0.9em, note) }
      if data.qr != none { qr-code(data.qr) }
    }),
  ))
  v(2mm)
  text(size: 8pt, data.footer)
}

#for fitted in data.pages {
  pagebreak(weak: true)
  // This face is small for its size, so it starts larger than the web page's, and shrinks to fit.
  context {
    let sizes = (1.1, 1, 0.9).map(factor => factor * fitted.type_size * 1pt)
    let fits(size) = measure(week(fitted, size), width: page.width - 24mm).height <= page.height - 25mm
    week(fitted, sizes.find(size => size == sizes.last() or fits(size)))
  }
}
