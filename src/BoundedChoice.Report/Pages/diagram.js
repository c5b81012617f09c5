// Draws a relation.
const [BOX_HEIGHT, BETWEEN_LAYERS, BETWEEN_BOXES] = [22, 34, 12];

const pairsOf = (flat = []) => flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]]));
const mean = numbers => numbers.reduce((sum, each) => sum + each, 0) / numbers.length;

// Winners stand above losers. A cycle is cut at its first item.
function layersOf(boxes, beats) {
  const layers = [];
  for (let rest = boxes; rest.length; rest = rest.filter(box => !layers.at(-1).includes(box))) {
    const unbeaten = rest.filter(y => !rest.some(x => beats(x, y)));
    layers.push(unbeaten.length ? unbeaten : [rest[0]]);
  }
  layers.forEach((layer, depth) => layer.forEach(box => (box.depth = depth)));
  return layers;
}

// A line has a slot of its own in each layer that it passes (Sugiyama, Tagawa and Toda 1981), and bends only between
// layers. So it never passes behind a box.
function route(layers, ends) {
  const [top, bottom] = ends[0].depth <= ends[1].depth ? ends : [ends[1], ends[0]];
  const slots = layers.slice(top.depth + 1, bottom.depth).map((layer, place) => layer[layer.push({ width: 0, depth: top.depth + 1 + place, near: [] }) - 1]);
  const stops = [top, ...slots, bottom];
  stops.slice(1).forEach((stop, place) => {
    stop.near.push(stops[place]);
    stops[place].near.push(stop);
  });
  return stops;
}

// Sweeps down and up, and sorts each layer by where its neighbours are, so that few lines cross.
function arrange(layers) {
  const widthOf = layer => layer.reduce((sum, slot) => sum + slot.width + BETWEEN_BOXES, 0);
  const width = Math.max(...layers.map(widthOf));
  const spread = layer => layer.reduce((left, slot) => {
    [slot.x, slot.y] = [left + (slot.width + BETWEEN_BOXES) / 2, 2 + slot.depth * (BOX_HEIGHT + BETWEEN_LAYERS)];
    return left + slot.width + BETWEEN_BOXES;
  }, (width - widthOf(layer)) / 2);
  layers.forEach(spread);
  for (const side of [-1, 1, -1, 1, -1]) {
    for (const layer of side < 0 ? layers : [...layers].reverse()) {
      for (const slot of layer) slot.pull = mean(slot.near.filter(other => other.depth === slot.depth + side).map(other => other.x)) || slot.x;
      spread(layer.sort((a, b) => a.pull - b.pull));
    }
  }
  return width;
}

// The lines that meet one side of a box are spread along it.
function port(slot, towards) {
  const others = slot.near.filter(other => other.depth < slot.depth === towards.depth < slot.depth).sort((a, b) => a.x - b.x);
  return slot.x + slot.width * ((others.indexOf(towards) + 1) / (others.length + 1) - 0.5);
}

function pathThrough(stops) {
  const [first, second] = stops;
  const below = first.y + BOX_HEIGHT;
  if (first.depth === second.depth) return `M${port(first, second)} ${below}C${first.x} ${below + 20} ${second.x} ${below + 20} ${port(second, first)} ${below}`;
  return stops.slice(1).map((to, place) => {
    const from = stops[place];
    const [x1, x2, y1] = [port(from, to), port(to, from), from.y + BOX_HEIGHT];
    return `${place ? "L" : "M"}${x1} ${y1}C${x1} ${y1 + 14} ${x2} ${to.y - 20} ${x2} ${to.y - 6}V${to.y}`;
  }).join("");
}

function arrow(stops, loser) {
  const isUp = stops[0] === loser;
  const [x, y] = isUp ? [port(loser, stops[1]), loser.y + BOX_HEIGHT] : [port(loser, stops.at(-2)), loser.y];
  return [element("path", { d: pathThrough(stops) }), element("path", { class: "head", d: `M${x} ${y}l-3.5 ${isUp ? 7 : -7}h7Z` })];
}

// Only a transitive relation may lose the arrows that the others imply.
// Items that tie share a box, a dotted line joins incomparable ones, and an unacceptable item has a dashed box.
function diagram(names, { pairs: flat, transitive }, { indifferent, incomparable, unacceptable }) {
  const leaders = names.map((_, item) => pairsOf(indifferent).find(([, y]) => y === item)?.[0] ?? item);
  const boxes = [...new Set(leaders)].map(item => {
    const label = names.filter((_, other) => leaders[other] === item).join(" ~ ");
    return { item, label, width: Math.max(28, 12 + 7.5 * label.length), near: [] };
  });
  const between = items => pairsOf(items).map(pair => pair.map(item => boxes.find(box => box.item === item))).filter(pair => pair.every(Boolean));
  const has = new Set(pairsOf(flat).map(String));
  const beats = (x, y) => has.has(`${x.item},${y.item}`);
  const pairs = between(flat).filter(([x, y]) => !transitive || !boxes.some(z => beats(x, z) && beats(z, y)));
  const gaps = between(incomparable);
  const refused = pairsOf(unacceptable).map(([item]) => item);

  const layers = layersOf(boxes, beats);
  const [arrows, dots] = [pairs, gaps].map(lines => lines.map(ends => route(layers, ends)));
  const width = arrange(layers);
  const height = layers.length * (BOX_HEIGHT + BETWEEN_LAYERS) - BETWEEN_LAYERS + (gaps.length ? 20 : 4);
  const words = [...pairs.map(([x, y]) => `${x.label} over ${y.label}`), ...boxes.map(box => box.label).filter(label => !names.includes(label)),
    ...gaps.map(([x, y]) => `${x.label} incomparable to ${y.label}`)].join(", ");
  return element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": words },
    ...dots.map(stops => element("path", { class: "gap", d: pathThrough(stops) })),
    ...arrows.flatMap((stops, place) => arrow(stops, pairs[place][1])),
    ...boxes.flatMap(({ item, label, x, y, width }) => [
      element("rect", { x: x - width / 2, y, width, height: BOX_HEIGHT, rx: 4, class: refused.includes(item) ? "refused" : "" }),
      element("text", { x, y: y + BOX_HEIGHT / 2 }, label),
    ]));
}

// A saved drawing stands alone, so it takes the page's styles with it.
function save(drawing, name) {
  const alone = drawing.cloneNode(true);
  const styles = ["fill", "stroke", "stroke-width", "stroke-dasharray", "font-family", "font-size", "text-anchor", "dominant-baseline"];
  drawing.classList.add("on-paper");
  [...drawing.children].forEach((shape, place) => {
    for (const style of styles) alone.children[place].setAttribute(style, getComputedStyle(shape).getPropertyValue(style));
  });
  drawing.classList.remove("on-paper");
  const text = encodeURIComponent(new XMLSerializer().serializeToString(alone));
  element("a", { href: `data:image/svg+xml;charset=utf-8,${text}`, download: `${name}.svg` }).click();
}
