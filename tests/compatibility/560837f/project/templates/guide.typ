// A guide as a bulletin. Its body arrives as a JSON tree of HTML elements, so no text is read as markup.
#let data = json(bytes(sys.inputs.data))
#let accent = rgb(data.colour)
#let tones = (good: rgb("#e0f1e4"), fair: rgb("#fbf4d8"), poor: rgb("#fde3cd"))
#set document(title: data.title, author: "Our print shop", date: none)
#set page(
  paper: if data.paper == "letter" { "us-letter" } else { "a4" },
  margin: 22mm,
  footer: context text(size: 8pt, grid(columns: (1fr, auto), column-gutter: 6mm, data.footer, counter(page).display())),
)
#set text(font: "Libertinus Serif", size: 11pt, lang: data.language, ligatures: false)
#set smartquote(enabled: false)
#show heading: set text(fill: accent)
#show heading: set block(above: 1.5em, below: 0.8em)
#show link: set text(fill: accent)

#let is-text(node) = type(node) == str
#let all(node, ..tags) = node.children.filter(child => not is-text(child)).map(child => {
  if child.tag in tags.pos() { (child,) } else { all(child, ..tags) }
}).flatten()
#let words(node) = if is-text(node) { node } else { node.children.map(words).sum(default: "") }
#let label-of(body) = block(sticky: true, above: 1.2em, below: 0.6em, strong(body))

// The format is read from the file's own bytes. A picture without words is decoration.
#let picture(file, alt, ..size) = {
  let bytes = read(file, encoding: none)
  if alt.trim() == "" { pdf.artifact(image(bytes, ..size)) } else { image(bytes, alt: alt, ..size) }
}

#let table-of(node, inside) = {
  let rows = all(node, "tr").map(row => all(row, "th", "td"))
  let count = calc.max(1, ..rows.map(row => row.len()))
  let cell(node) = table.cell(
    fill: node.class.map(name => tones.at(name, default: none)).find(tone => tone != none),
    if "tick" in node.class or "box" in node.class { box(width: 0.8em, height: 0.8em, stroke: 0.5pt) } else { inside(node) },
  )
  let cells(row) = row.map(cell) + ([],) * (count - row.len())
  let headed = all(node, "thead").len() > 0
  for caption in all(node, "caption") { label-of(inside(caption)) }
  set text(size: if count > 6 { 8.5pt } else { 9.5pt }, number-width: "tabular")
  show table.cell.where(y: 0): set text(weight: if headed { "bold" } else { "regular" })
  block(breakable: rows.len() > 12, table(
    columns: count,
    inset: (x: 0.6em, y: 0.4em),
    stroke: (_, y) => (bottom: if y == 0 and headed { 0.9pt } else { 0.3pt + luma(170) }),
    ..if headed { (table.header(..cells(rows.first())),) },
    ..rows.slice(if headed { 1 } else { 0 }).map(cells).flatten(),
  ))
}

// A space at either end is one that Typst may drop, so that it makes no paragraph between blocks.
#let spaced(words) = [#if words.starts-with(" ") [ ]#if words.trim(" ") != "" { words.trim(" ") }#if words.ends-with(" ") [ ]]

#let lay-out(node) = if is-text(node) { spaced(node) } else {
  let inside(node) = node.children.map(lay-out).sum(default: [])
  let (tag, class) = (node.tag, node.class)
  let items() = all(node, "li").map(inside)
  if "level" in node and words(node).trim() != "" { heading(level: node.level, inside(node)) }
  else if tag.starts-with(regex("h\\d")) or tag == "dt" or "admonition-title" in class or "sheet-title" in class { label-of(inside(node)) }
  else if tag == "table" { table-of(node, inside) }
  else if tag == "img" and node.src != "" {
    let size = if "width" in node and node.width.match(regex("^\\d+$")) != none { (width: int(node.width) * 0.52pt) }
    box(picture(node.src, node.at("alt", default: ""), ..size))
  }
  else if "key" in class { block(text(size: 9pt, items().join(h(1em)))) }
  else if tag == "ul" { list(..items()) }
  else if tag == "ol" { enum(start: int(node.at("start", default: 1)), ..items()) }
  else if tag == "figure" { block(breakable: false, above: 1.4em, below: 1.4em, inside(node)) }
  else if tag == "figcaption" or "footnote" in class { block(text(size: 9.5pt, inside(node))) }
  else if "sheet" in class { block(width: 100%, stroke: 0.5pt, inset: 3mm, text(size: 9pt, inside(node))) }
  else if "admonition" in class or tag == "blockquote" {
    block(width: 100%, breakable: false, fill: luma(245), stroke: (left: 3pt + accent), inset: 3mm, inside(node))
  }
  else if tag == "pre" { block(width: 100%, fill: luma(245), inset: 3mm, raw(words(node).trim("\n"), block: true)) }
  else if tag == "code" { raw(words(node)) }
  else if tag == "a" and node.href != "" and words(node).trim() != "" { link(node.href, words(node)) }
  else if tag in ("strong", "b") { strong(inside(node)) }
  else if tag in ("em", "i") { emph(inside(node)) }
  else if tag in ("del", "s") { strike(inside(node)) }
  else if tag == "sup" { super(inside(node)) }
  else if tag == "sub" { sub(inside(node)) }
  else if tag == "br" { linebreak() }
  else if tag == "hr" { line(length: 100%, stroke: 0.5pt) }
  else if tag in ("p", "div", "section", "dd") { parbreak() + inside(node) + parbreak() }
  else { inside(node) }
}

#if data.logo != none { picture(data.logo, "", height: 12mm) }
#text(size: 10pt, fill: accent, weight: "bold", data.kicker)
#show title: set text(size: 22pt)
#title()
#if data.summary != "" { par(text(size: 13pt, data.summary)) }
#if data.byline != "" { par(text(size: 10pt, data.byline)) }
#line(length: 100%, stroke: 1.5pt + accent)
#lay-out(data.body)
