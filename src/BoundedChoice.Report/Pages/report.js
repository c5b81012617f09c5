"use strict";
// The list of subjects and their diagrams. A user's text only ever enters the page through text nodes.
const PAGE = 25;

// These facts add to a preference's diagram, and have none of their own. A key explains those that occur.
const ADDITIONS = ["indifferent", "incomparable", "acceptable", "unacceptable", "decides", "overloaded", "item"];
const KEY = { indifferent: " x ~ y: they tie.", incomparable: " A dotted line: they are incomparable.", unacceptable: " A dashed box: worse than choosing nothing." };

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
  [...drawing.children].forEach((shape, place) => {
    for (const style of styles) copy.children[place].setAttribute(style, getComputedStyle(shape).getPropertyValue(style));
  });
  const text = encodeURIComponent(new XMLSerializer().serializeToString(copy));
  element("a", { href: `data:image/svg+xml;charset=utf-8,${text}`, download: `${name}.svg` }).click();
}

// Two models, an item that the first reveals to be better, and the worse one; or nothing.
function disagreement(data, subject) {
  if (!subject.at(-2).length) return "";
  const [first, second, better, worse] = subject.at(-2);
  const labels = data.labels[subject.at(-1)];
  return `Models disagree: ${data.models[first]} reveals ${labels[better]} preferred to ${labels[worse]}, and ${data.models[second]} the reverse.`;
}

// A subject is [id, three cells for each model, its design, its best models, a disagreement, the index of its labels].
// The three are the score, the number of undominated primitives, and the index of the revealed relations. Text stands
// for what is not known, and null for what does not apply.
function card(data, subject, model) {
  const [score, count, revealed] = subject.slice(1 + 3 * model);
  const parts = [element("p", {}, element("b", {}, data.models[model]), typeof score === "number" ? `: score ${score}` : `: ${score}`)];
  const note = text => element("p", { class: "note" }, text);
  const random = data.random[subject.at(-4)]?.[model];
  if (random) parts.push(note(`Random subjects average ${random}`));
  if (count !== null) parts.push(note(`${count} undominated primitive${count === 1 ? "" : "s"}`));
  if (typeof revealed === "string") parts.push(note(`What is revealed is unknown, because ${revealed}.`));
  if (typeof revealed === "number") {
    const [labels, relations] = [data.labels[subject.at(-1)], data.relations[revealed]];
    const facts = Object.fromEntries(relations.map(({ name, pairs }) => [name, pairs]));
    const drawn = relations.filter(({ name }) => !ADDITIONS.includes(name));
    if (!drawn.length && (facts.indifferent || facts.incomparable || facts.unacceptable)) drawn.push({ title: "Revealed preference", pairs: [] });
    for (const relation of drawn) {
      const drawing = diagram(labels, relation, facts);
      const click = () => save(drawing, `${subject[0]} ${data.models[model]} ${relation.title}`);
      parts.push(note(relation.title), drawing, element("button", { class: "note", click }, "Save as SVG"));
    }
    if (!drawn.length) parts.push(note("No pair is revealed."));
    for (const { title, pairs } of relations.filter(({ name }) => name === "item")) {
      parts.push(note(`${title}: ${pairsOf(pairs).map(([item]) => labels[item]).join(", ")}.`));
    }
    if (facts.decides) parts.push(note(`Chooses from menus of up to ${pairsOf(facts.decides).at(-1)[0]}.`));
    if (facts.overloaded) parts.push(note(`Defers from menus of ${facts.overloaded[0]} or more.`));
  }
  return element("div", { class: "card" }, ...parts);
}

function subjectRow(data, subject) {
  const clash = disagreement(data, subject);
  const mark = clash ? [" ", element("abbr", { title: clash }, "≠")] : [];
  const best = subject.at(-3);
  let detail = null;
  const toggle = () => {
    detail?.remove();
    detail = detail ? null : element("tr", { class: "detail" }, element("td", { colspan: data.models.length + 1 },
      ...(clash ? [element("p", {}, clash)] : []),
      ...(best.length ? [element("p", {}, `Lowest score: ${best.map(model => data.models[model]).join(", ")}.`)] : []),
      element("p", { class: "note" }, "Each diagram shows what holds in every primitive that attains the score. An arrow from x to y: x beats y.", data.key),
      element("div", { class: "cards" }, ...data.models.map((_, model) => card(data, subject, model)))));
    if (detail) row.after(detail);
    button.setAttribute("aria-expanded", detail !== null);
  };
  const button = element("button", { click: toggle, "aria-expanded": false }, subject[0]);
  const scores = data.models.map((_, model) => subject[1 + 3 * model]);
  const row = element("tr", {}, element("td", {}, button, ...mark), ...scores.map((score, model) =>
    element("td", { class: `${score === 0 ? "fit" : ""} ${best.includes(model) ? "best" : ""}` }, String(score))));
  return row;
}

function buildList(holder) {
  const data = JSON.parse(holder.querySelector("script").textContent);
  data.key = Object.keys(KEY).filter(name => data.relations.some(facts => facts.some(fact => fact.name === name))).map(name => KEY[name]).join("");
  const collator = new Intl.Collator("en", { numeric: true });
  const [body, status] = [element("tbody", {}), element("span", {})];
  let shown = PAGE;

  const draw = () => {
    const wanted = search.value.toLowerCase();
    const found = data.subjects.filter(subject => subject[0].toLowerCase().includes(wanted));
    body.replaceChildren(...found.slice(0, shown).map(subject => subjectRow(data, subject)));
    status.textContent = `Showing ${Math.min(shown, found.length)} of ${found.length}.`;
    more.hidden = shown >= found.length;
  };
  const sort = column => {
    const sign = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach(heading => heading.removeAttribute("aria-sort"));
    headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    // Whatever is not a number sorts last, either way.
    const key = subject => (typeof subject[3 * column - 2] === "number" ? sign * subject[3 * column - 2] : Number.MAX_VALUE);
    data.subjects.sort(column ? (a, b) => key(a) - key(b) : (a, b) => sign * collator.compare(a[0], b[0]));
    draw();
  };
  const headings = ["Subject", ...data.models].map((name, column) => element("th", { scope: "col", click: () => sort(column) }, element("button", {}, name)));
  const search = element("input", { type: "search", placeholder: "Find a subject", "aria-label": "Find a subject", input: draw });
  const more = element("button", { class: "more", click: () => { shown *= 4; draw(); } }, "Show more");
  holder.append(search, element("div", { class: "scroll" }, element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body)),
    element("p", { class: "note" }, status, more));
  draw();
}

for (const holder of document.querySelectorAll(".subjects")) {
  const dataset = holder.closest(".dataset");
  const build = () => buildList(holder);
  if (dataset.open) build();
  else dataset.addEventListener("toggle", build, { once: true });
}
