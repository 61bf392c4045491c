// Keeps each number on the line of its unit. The text itself stays as it is, for copying.
{
  const QUANTITY = /([+−-]?\d[\d.,]* (?:°C|%|K\/min|K\/s|W\/m²\/K|W\/m\/K|kPa|k?[JW]|[AW]h|min|mm|kg|[AKVghs]))(?![\p{L}\d])/u;
  const texts = [...document.querySelectorAll("main :is(h1, h2, p, dd, td, li, small, strong)")]
    .flatMap((element) => [...element.childNodes])
    .filter((node) => node.nodeType === Node.TEXT_NODE && QUANTITY.test(node.data));
  for (const text of texts) {
    // One element in place of the text, so that it stays one item of a flex box or a grid.
    const whole = document.createElement("running-text");
    text.data.split(QUANTITY).forEach((part, at) => {
      const piece = at % 2 ? document.createElement("one-line") : whole;
      piece.append(part);
      if (piece !== whole) whole.append(piece);
    });
    text.replaceWith(whole);
  }
}
