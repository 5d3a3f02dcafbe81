// A guide, or a design package, as a bulletin. Its body arrives as a JSON tree of HTML elements, so no text is read as markup.
#let data = json(bytes(sys.inputs.data))
#let accent = rgb(data.colour)
#let tones = (good: rgb("#e0f1e4"), fair: rgb("#fbf4d8"), poor: rgb("#fde3cd"))
#let measure-of-page = 166mm // between the margins of A4, the narrower paper
#set document(title: data.title, date: none)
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
// A word that is longer than a line may break anywhere.
#show regex("\\S{70,}"): word => word.text.clusters().map(box).join()

#let is-text(node) = type(node) == str
#let words(node) = if is-text(node) { node } else if node.tag == "br" { "\n" } else { node.children.map(words).sum(default: "") }
#let label-of(body) = block(sticky: true, above: 1.2em, below: 0.6em, strong(body))

// The format is read from the file's own bytes. A picture without words is decoration.
#let picture(file, alt, ..size) = {
  let bytes = read(file, encoding: none)
  if alt.trim() == "" { pdf.artifact(image(bytes, ..size)) } else { image(bytes, alt: alt, ..size) }
}

// A block that is kept whole would run off the page if it were taller, so a tall one may break.
#let kept-whole(body, limit: 100mm, ..style) = layout(room => {
  let is-tall = measure(block(width: room.width, body)).height > limit
  block(breakable: is-tall, ..style, body)
})

#let table-of(node, inside) = {
  let (cells, columns, heading_rows: heading-rows, least_width: least-width) = node.grid
  let cell(node) = table.cell(
    x: node.x,
    y: node.y,
    colspan: node.colspan,
    rowspan: node.rowspan,
    align: (right: right, center: center).at(lower(node.at("align", default: "")), default: left),
    fill: node.class.map(name => tones.at(name, default: none)).find(tone => tone != none),
    stroke: (bottom: if node.y + node.rowspan == heading-rows { 0.9pt } else { 0.3pt + luma(170) }),
    if "tick" in node.class or "box" in node.class { box(width: 0.8em, height: 0.8em, stroke: 0.5pt) }
    else if "blank" in node.class { box(width: 40mm, height: 8mm) }
    else if node.y < heading-rows or "chosen" in node.class { text(weight: "bold", inside(node)) }
    else { inside(node) },
  )
  let captions = node.children.filter(child => not is-text(child) and child.tag == "caption")
  let usual-size = if columns > 6 { 8.5pt } else { 9.5pt }
  kept-whole(above: 1.2em, {
    for caption in captions { label-of(inside(caption)) }
    set text(size: calc.min(usual-size, measure-of-page / calc.max(least-width, 1)), number-width: "tabular")
    table(
      columns: columns,
      inset: (x: 0.6em, y: 0.4em),
      stroke: none,
      ..if heading-rows > 0 { (table.header(..cells.filter(node => node.y < heading-rows).map(cell)),) },
      ..cells.filter(node => node.y >= heading-rows).map(cell),
    )
  })
}

// A space at either end is one that Typst may drop, so that it makes no paragraph between blocks.
#let spaced(words) = [#if words.starts-with(" ") [ ]#if words.trim(" ") != "" { words.trim(" ") }#if words.ends-with(" ") [ ]]

#let lay-out(node) = if is-text(node) { spaced(node) } else {
  let inside(node) = node.children.map(lay-out).sum(default: [])
  let (tag, class) = (node.tag, node.class)
  let items() = node.children.filter(child => not is-text(child) or child.trim() != "").map(lay-out)
  if "level" in node and words(node).trim() != "" { heading(level: node.level, inside(node)) }
  else if tag.starts-with(regex("h\\d")) or tag in ("dt", "summary") or "admonition-title" in class or "sheet-title" in class { label-of(inside(node)) }
  else if tag == "table" { table-of(node, inside) }
  else if tag == "img" and node.src != "" {
    let size = if "width" in node and node.width.match(regex("^\\d+$")) != none { (width: calc.min(int(node.width) * 0.52pt, measure-of-page)) }
    box(picture(node.src, node.at("alt", default: ""), ..size))
  }
  else if "key" in class { block(text(size: 9pt, items().join(h(1em)))) }
  else if tag == "ul" { list(..items()) }
  else if tag == "ol" { enum(start: int(node.at("start", default: 1)), ..items()) }
  else if tag == "figure" { block(above: 1.4em, below: 1.4em, kept-whole(inside(node), limit: 200mm)) }
  else if tag == "figcaption" or "footnote" in class { block(text(size: 9.5pt, inside(node))) }
  else if "contact" in class { kept-whole(width: 100%, stroke: (top: 0.5pt), inset: (top: 3mm), text(size: 9.5pt, inside(node))) }
  else if "sheet" in class { block(width: 100%, stroke: 0.5pt, inset: 3mm, text(size: 9pt, inside(node))) }
  else if "admonition" in class or tag == "blockquote" {
    kept-whole(width: 100%, fill: luma(245), stroke: (left: 3pt + accent), inset: 3mm, inside(node))
  }
  else if tag == "pre" { block(width: 100%, fill: luma(245), inset: 3mm, raw(words(node).trim("\n"), block: true)) }
  else if tag in ("code", "kbd", "samp", "tt") { raw(words(node)) }
  else if tag == "a" and node.href != "" and words(node).trim() != "" { link(node.href, inside(node)) }
  else if tag in ("strong", "b") { strong(inside(node)) }
  else if tag in ("em", "i", "cite", "dfn", "var") { emph(inside(node)) }
  else if tag in ("del", "s", "strike") { strike(inside(node)) }
  else if tag in ("ins", "u") { underline(inside(node)) }
  else if tag == "mark" { highlight(inside(node)) }
  else if tag == "q" { [“#inside(node)”] }
  else if tag == "sup" { super(inside(node)) }
  else if tag == "sub" { sub(inside(node)) }
  else if tag == "br" { linebreak() }
  else if tag == "hr" { line(length: 100%, stroke: 0.5pt) }
  else if tag in ("p", "div", "section", "dd", "details") { parbreak() + inside(node) + parbreak() }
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
