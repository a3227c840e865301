// The charts of a Word document, one to a page. Word gives them their captions.
#import "report.typ": show-chart
#let content = json(bytes(sys.inputs.document))
#set page(width: 490pt, height: auto, margin: (x: 5pt, top: 0pt, bottom: 4pt))
#set text(font: "Libertinus Serif", size: 10.5pt, lang: content.language, number-width: "tabular", ligatures: false)
#content.blocks.map(it => show-chart(it + (title: "", note: ""))).join(pagebreak())
