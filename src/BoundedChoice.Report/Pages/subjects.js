// The list of subjects, and the panel that each opens.
//
// A subject has an id, the numbers of its design and its labels, and for each model a score, a count of undominated
// primitives and the number of its revealed relations. There, text stands for what is not known, and null for what does
// not apply. Its choices are numbers too: of a menu, the items chosen, and how often with which default.
const SUBJECTS_AT_FIRST = 12;

// These facts add to a preference's diagram, and have none of their own. A key explains those that occur.
const ADDITIONS = ["indifferent", "incomparable", "acceptable", "unacceptable", "decides", "overloaded", "item"];
const KEY = { indifferent: " x ~ y: they tie.", incomparable: " A dotted line: they are incomparable.", unacceptable: " A dashed box: worse than choosing nothing." };

const note = (...text) => element("p", { class: "note" }, ...text);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function disagreement(data, subject) {
  if (!subject.clash) return "";
  const [first, second, better, worse] = subject.clash;
  const labels = data.labels[subject.labels];
  return `Models disagree: ${data.models[first]} reveals ${labels[better]} preferred to ${labels[worse]}, and ${data.models[second]} the reverse.`;
}

function revealedParts(data, subject, model) {
  const [labels, relations] = [data.labels[subject.labels], data.relations[subject.revealed[model]]];
  const facts = Object.fromEntries(relations.map(({ name, pairs }) => [name, pairs]));
  const drawn = relations.filter(({ name }) => !ADDITIONS.includes(name));
  if (!drawn.length && (facts.indifferent || facts.incomparable || facts.unacceptable)) drawn.push({ title: "Revealed preference", pairs: [] });
  const parts = drawn.flatMap(relation => {
    const drawing = diagram(labels, relation, facts);
    const click = () => save(drawing, `${subject.id} ${data.models[model]} ${relation.title}`);
    const chains = relation.transitive ? ". A chain of arrows also means that its first item beats its last." : ". Only the arrows are revealed: a chain says nothing of its ends.";
    return [note(relation.title, relation.pairs.length > 2 ? chains : ""), drawing, element("button", { class: "note", click }, "Save as SVG")];
  });
  if (!drawn.length) parts.push(note("No pair is revealed."));
  for (const { title, pairs } of relations.filter(({ name }) => name === "item")) {
    parts.push(note(`${title}: ${pairsOf(pairs).map(([item]) => labels[item]).join(", ")}.`));
  }
  if (facts.decides) parts.push(note(`Chooses from menus of up to ${pairsOf(facts.decides).at(-1)[0]}.`));
  if (facts.overloaded) parts.push(note(`Defers from menus of ${facts.overloaded[0]} or more.`));
  return parts;
}

function card(data, subject, model) {
  const [score, count, revealed] = [subject.scores[model], subject.counts[model], subject.revealed[model]];
  const random = data.random[subject.design]?.[model];
  const parts = [
    element("p", {}, element("b", {}, data.titles[model])),
    note(typeof score === "number" ? counted(score, "mistake") : `Score: ${score}`, random ? `; random choosers average ${random}` : ""),
  ];
  if (count !== null) parts.push(note(counted(count, "fullest explanation")));
  if (typeof revealed === "string") parts.push(note(`What is revealed is unknown, because ${revealed}.`));
  if (typeof revealed === "number") parts.push(...revealedParts(data, subject, model));
  const isWide = parts.some(part => part.tagName === "svg" && part.getAttribute("width") > 230);
  return element("div", { class: isWide ? "card wide" : "card" }, ...parts);
}

function choiceTable(data, subject) {
  if (!subject.choices) return note("This subject's choices are not kept here. The command 'explain' shows them.");
  const labels = data.labels[subject.labels];
  const named = items => items.map(item => labels[item]).join(", ") || "nothing";
  const marks = subject.mistakes.map(own => new Map(own.map(([[place], instead]) => [place, instead])));
  const marked = data.models.map((_, model) => model).filter(model => subject.scores[model] === 0 || marks[model].size);
  const verdict = (model, place) => {
    if (!marks[model].has(place)) return "✓";
    const instead = marks[model].get(place);
    return element("mark", {}, instead ? `✗ ${named(instead)}` : "✗");
  };
  const rows = subject.choices.map((number, place) => {
    const [menu, chosen, [times, start]] = data.choices[number];
    const items = menu.flatMap((item, at) => [at ? ", " : "", chosen.includes(item) ? element("b", {}, labels[item]) : labels[item]]);
    const remarks = [chosen.length ? "" : " chose nothing", start < 0 ? "" : ` default ${labels[start]}`, times > 1 ? ` ×${times}` : ""];
    const isRight = marks.every(own => !own.has(place));
    return element("tr", { class: isRight ? "right" : "" }, element("td", {}, ...items, element("small", {}, ...remarks)), ...marked.map(model => element("td", {}, verdict(model, place))));
  });
  const headings = ["Menu", ...marked.map(model => data.models[model])].map(text => element("th", { scope: "col" }, text));
  const key = marks.some(own => own.size) ? "✗ marks a mistake, with what the model would choose. That is one best explanation, and another may blame other choices. " : "";
  const rest = marked.length < data.models.length ? `A run with the lists, or the command 'explain', shows the ${marked.length ? "other " : ""}models' mistakes.` : "";
  const filter = marks.some(own => own.size) ? element("label", { class: "only" }, element("input", { type: "checkbox" }), " Only mistakes") : "";
  return element("div", { class: marked.length > 3 ? "answers wide" : "answers" },
    note(`${counted(rows.length, "different choice")}, each in bold in its menu. `, filter),
    element("div", { class: "scroll choices", tabindex: 0 }, element("table", {}, element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows))),
    note(key, rest));
}

function panel(data, subject) {
  if (subject.scores.every(score => score === "empty")) {
    return element("div", { class: "panel" }, element("p", {}, `Subject ${subject.id} made no choice from a menu of two or more, so there is nothing to explain.`));
  }
  const facts = [disagreement(data, subject), subject.best ? `Lowest score: ${subject.best.map(model => data.models[model]).join(", ")}.` : ""];
  return element("div", { class: "panel", tabindex: -1 },
    element("h3", {}, `Subject ${subject.id}`),
    ...facts.filter(Boolean).map(fact => element("p", {}, fact)),
    element("div", { class: "sides" }, choiceTable(data, subject), element("div", {},
      note("Each diagram shows what holds in all of a model's best explanations. An arrow from x to y: x beats y.", data.key,
        " The fullest explanations, or undominated primitives, are those in which the subject notices or compares most."),
      element("div", { class: "cards" }, ...data.models.map((_, model) => card(data, subject, model))))));
}

function subjectRows(data, subject, isOpen, toggle) {
  const clash = disagreement(data, subject);
  const button = element("button", { click: toggle, "aria-expanded": isOpen }, subject.id);
  const scores = subject.scores.map((score, model) =>
    element("td", { class: `${score === 0 ? "fit" : ""} ${subject.best?.includes(model) ? "best" : ""}` }, String(score)));
  subject.row ??= element("tr", {}, element("td", {}, button, ...(clash ? [" ", element("abbr", { title: clash }, "≠")] : [])), ...scores);
  subject.row.querySelector("button").setAttribute("aria-expanded", isOpen);
  if (!isOpen) return [subject.row];
  subject.detail ??= element("tr", { class: "opened" }, element("td", { colspan: data.models.length + 1 }, panel(data, subject)));
  return [subject.row, subject.detail];
}

// The address holds the open subjects and the order, as in #d0&subject=s7&sort=-2. Column 1 is that of the ids.
function buildList(holder) {
  const source = holder.querySelector(":scope > [hidden]");
  if (!source) return;
  const data = JSON.parse(source.textContent);
  source.remove();
  data.key = Object.keys(KEY).filter(name => data.relations.some(facts => facts.some(fact => fact.name === name))).map(name => KEY[name]).join("");
  const collator = new Intl.Collator("en", { numeric: true });
  const [body, status] = [element("tbody", {}), element("span", {})];
  let [shown, open, order] = [SUBJECTS_AT_FIRST, [], 0];

  const sorted = () => {
    const [sign, column] = [Math.sign(order), Math.abs(order) - 2];
    // Whatever is not a number sorts last, either way.
    const key = ({ scores }) => (typeof scores[column] === "number" ? sign * scores[column] : Number.MAX_VALUE);
    return [...data.subjects].sort(column < 0 ? (a, b) => sign * collator.compare(a.id, b.id) : (a, b) => key(a) - key(b));
  };
  const draw = () => {
    const [wanted, focused] = [search.value.toLowerCase(), document.activeElement];
    const found = sorted().filter(subject => subject.id.toLowerCase().includes(wanted));
    const listed = found.filter((subject, place) => place < shown || open.includes(subject.id));
    body.replaceChildren(...listed.flatMap(subject => subjectRows(data, subject, open.includes(subject.id), () => toggle(subject.id))));
    focused.focus({ preventScroll: true });
    headings.forEach((heading, column) => heading.setAttribute("aria-sort", Math.abs(order) !== column + 1 ? "none" : order > 0 ? "ascending" : "descending"));
    status.textContent = `Showing ${listed.length} of ${found.length}.`;
    more.hidden = listed.length >= found.length;
  };
  const change = (subjects, sort) => {
    const state = new URLSearchParams([...subjects.map(id => ["subject", id]), ...(sort ? [["sort", sort]] : [])]);
    history.pushState(null, "", `#${holder.closest("article").id}&${state}`);
    holder.show(state);
  };
  const toggle = id => change(open.includes(id) ? open.filter(other => other !== id) : [...open, id], order);
  const headings = ["Subject", ...data.models].map((name, column) =>
    element("th", { scope: "col", title: data.titles[column - 1] ?? "", click: () => change(open, order === column + 1 ? -order : column + 1) }, element("button", {}, name)));
  const search = element("input", { type: "search", placeholder: "Find a subject", "aria-label": "Find a subject", input: draw });
  const more = element("button", { class: "more", click: () => { shown *= 4; draw(); } }, "Show more");
  holder.append(search, element("div", { class: "scroll" }, element("table", { class: "list" }, element("thead", {}, element("tr", {}, ...headings)), body)), note(status, more));
  holder.show = state => {
    [open, order] = [state.getAll("subject"), Number(state.get("sort")) || 0];
    draw();
  };
  draw();
}
