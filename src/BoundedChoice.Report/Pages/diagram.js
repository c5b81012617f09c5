"use strict";
// Draws a relation. A user's text only ever enters the page through text nodes.
function element(tag, attributes, ...children) {
  const drawing = ["svg", "path", "rect", "text"].includes(tag);
  const node = drawing ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const pairsOf = (flat = []) => flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]]));

// Winners stand above losers. Only a transitive relation may lose the arrows that the others imply.
// Items that tie share a box, a dotted line joins incomparable ones, and an unacceptable item has a dashed box.
function diagram(names, { pairs: flat, transitive }, { indifferent, incomparable, unacceptable }) {
  const leaders = names.map((_, item) => pairsOf(indifferent).find(([, y]) => y === item)?.[0] ?? item);
  const boxes = [...new Set(leaders)];
  const labels = boxes.map(leader => names.filter((_, item) => leaders[item] === leader).join(" ~ "));
  const between = items => pairsOf(items).filter(pair => pair.every(item => boxes.includes(item))).map(pair => pair.map(item => boxes.indexOf(item)));
  const refused = pairsOf(unacceptable).map(([item]) => boxes.indexOf(item));
  const gaps = between(incomparable);
  let pairs = between(flat);
  const has = new Set(pairs.map(String));
  if (transitive) pairs = pairs.filter(([x, y]) => !labels.some((_, z) => has.has(`${x},${z}`) && has.has(`${z},${y}`)));

  const layers = [];
  for (let rest = labels.map((_, item) => item); rest.length; rest = rest.filter(item => !layers.at(-1).includes(item))) {
    const unbeaten = rest.filter(y => !rest.some(x => has.has(`${x},${y}`)));
    layers.push(unbeaten.length ? unbeaten : [rest[0]]); // A cycle is cut at its first item.
  }
  const box = Math.max(28, ...labels.map(label => 12 + 7.5 * label.length));
  const margin = 10 + 9 * Math.max(0, ...pairs.map(([x, y]) => Math.abs(layerOf(x) - layerOf(y)) - 1)) * 2;
  const width = Math.max(...layers.map(layer => layer.length)) * (box + 24) + 2 * margin;
  function layerOf(item) { return layers.findIndex(layer => layer.includes(item)); }
  function place(item) {
    const layer = layers[layerOf(item)];
    return [width / 2 + (layer.indexOf(item) - (layer.length - 1) / 2) * (box + 24), 15 + 50 * layerOf(item)];
  }

  const arrows = pairs.flatMap(([x, y]) => {
    const [[x1, y1], [x2, y2]] = [place(x), place(y)];
    const span = layerOf(y) - layerOf(x);
    // An arrow that skips a layer bends round it, and one that points up bends the other way.
    const bend = span === 1 ? 0 : (span < 0 || x1 + x2 < width ? -1 : 1) * (box / 2 + 18 * Math.abs(span));
    const [start, end] = [y1 + 11 * Math.sign(span), y2 - 11 * Math.sign(span)];
    const [cx, cy] = [(x1 + x2) / 2 + bend, (start + end) / 2];
    const angle = (Math.atan2(end - cy, x2 - cx) * 180) / Math.PI;
    return [
      element("path", { d: `M${x1} ${start}Q${cx} ${cy} ${x2} ${end}` }),
      element("path", { class: "head", d: "M0 0L-8 -3.5L-8 3.5Z", transform: `translate(${x2} ${end}) rotate(${angle})` }),
    ];
  });
  const dots = gaps.map(([x, y]) => {
    const [[x1, y1], [x2, y2]] = [place(x), place(y)];
    // Within a layer, a line dips under the boxes between its ends.
    const dip = y1 === y2 && Math.abs(x1 - x2) > box + 25 ? 44 : 0;
    return element("path", { class: "gap", d: `M${x1} ${y1}Q${(x1 + x2) / 2} ${(y1 + y2) / 2 + dip} ${x2} ${y2}` });
  });
  const nodes = labels.flatMap((label, item) => {
    const [x, y] = place(item);
    return [element("rect", { x: x - box / 2, y: y - 11, width: box, height: 22, rx: 4, class: refused.includes(item) ? "refused" : "" }), element("text", { x, y }, label)];
  });
  const words = [...pairs.map(([x, y]) => `${labels[x]} over ${labels[y]}`), ...labels.filter(label => !names.includes(label)),
    ...gaps.map(([x, y]) => `${labels[x]} incomparable to ${labels[y]}`)].join(", ");
  return element("svg", { width, height: 50 * layers.length - (gaps.length ? 8 : 20), role: "img", "aria-label": words }, ...dots, ...arrows, ...nodes);
}

// A saved drawing stands alone, so it takes the page's styles with it.
function save(drawing, name) {
  const copy = drawing.cloneNode(true);
  const styles = ["fill", "stroke", "stroke-width", "stroke-dasharray", "font-family", "font-size", "text-anchor", "dominant-baseline"];
  drawing.classList.add("on-paper");
  [...drawing.children].forEach((shape, place) => {
    for (const style of styles) copy.children[place].setAttribute(style, getComputedStyle(shape).getPropertyValue(style));
  });
  drawing.classList.remove("on-paper");
  const text = encodeURIComponent(new XMLSerializer().serializeToString(copy));
  element("a", { href: `data:image/svg+xml;charset=utf-8,${text}`, download: `${name}.svg` }).click();
}
