// The five steps. The page keeps a plan, and asks the program about it. It holds no analysis of its own.
"use strict";
const STEPS = { choose: "Data", check: "Reading", models: "Models", run: "Run", read: "Report" };
const ROLES = {
  "subject-column": "subject", "menu-column": "menu", "choice-column": "choice", by: "group", "count-column": "count",
  "default-column": "default", "alternative-column": "alternative", "task-column": "task", "ignore-columns": "ignore",
};
const STATES = { new: "Not started", running: "Running", stopped: "Stopped", failed: "The run could not go on", finished: "Finished" };
const SAMPLE = `title "the best of the first two"
find earlier, better : linear order

let seen(A) = {x in A : size({y in A : earlier(y, x)}) < 2}
choose(A) = max(better, seen(A))
preference better
`;

const $ = id => document.getElementById(id);
const newPlan = () => ({ options: {}, models: [], ownModel: "", attributes: "", lists: false });
const capital = text => text[0].toUpperCase() + text.slice(1);
const step = () => (location.hash.slice(1) in STEPS && isOpen(location.hash.slice(1)) ? location.hash.slice(1) : "choose");
const isOpen = name => name === "choose" || (study !== null && (name === "check" || name === "models" || (name === "run" ? run?.state !== "new" : Boolean(run?.reported))));

// These two outlive a reload. What has been run is on the disk, and outlives everything.
let { study, plan } = JSON.parse(sessionStorage.getItem("work")) ?? { study: null, plan: newPlan() };
let [welcome, reading, run, reported] = [null, null, null, null];

function tell(node, ...text) {
  node.replaceChildren(...text.filter(Boolean));
  node.hidden = !node.hasChildNodes();
}

async function ask(method, path, body) {
  const response = await fetch(path, { method, body }).catch(() => {
    throw new Error("the program has ended. Start it again, and open your run from its list: no finished work is lost.");
  });
  if (!response.ok) throw new Error(await response.json().catch(() => `the program failed (${response.status}).`));
  return response.json();
}

// Answers can overtake each other, so only that to the latest question of a kind is taken.
const latest = {};
async function askAbout(kind, action) {
  const asked = (latest[kind] = ask("POST", `studies/${encodeURIComponent(study)}/${action}`, JSON.stringify(plan)));
  const answer = await asked;
  return asked === latest[kind] ? answer : latest[kind];
}

function go(name) {
  location.hash = name;
  show();
}

async function take(name, chosen, next) {
  [study, plan, reading, run] = [name, chosen, null, null];
  await changed({ reads: true });
  fillEditor();
  go(next);
}

async function changed({ reads = false } = {}) {
  sessionStorage.setItem("work", JSON.stringify({ study, plan }));
  tell($("trouble"));
  await Promise.all([reads && read(reading?.file), follow("state")]);
}

function show() {
  const links = Object.entries(STEPS).map(([name, label], place) =>
    element("a", { ...(isOpen(name) && { href: `#${name}` }), "aria-current": name === step() ? "step" : "false" }, `${place + 1} ${label}`));
  const steps = element("nav", {}, ...links);
  if (steps.innerHTML !== $("steps").innerHTML) $("steps").replaceChildren(...links);
  for (const name in STEPS) $(name).hidden = name !== step();
  // The command names the file of a typed model, which is written when the run starts.
  $("script").hidden = step() === "choose" || !run || (run.state === "new" && Boolean(plan.ownModel));
}

// 1. Choose

async function filesUnder(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((done, failed) => entry.file(done, failed))]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise((done, failed) => reader.readEntries(done, failed))).length; ) {
    for (const each of some) found.push(...await filesUnder(each));
  }
  return found;
}

async function upload(named) {
  const files = named.filter(([name]) => !/(^|\/)(\.|~\$)/.test(name));
  if (!files.length) throw new Error("there is no file in that.");
  if (files.length > welcome.mostFiles || files.reduce((sum, [, file]) => sum + file.size, 0) > welcome.mostBytes) {
    throw new Error(`that is too much for this page. ${limit()} For more, use the command 'run'.`);
  }
  const name = await ask("POST", `studies?title=${encodeURIComponent(files[0][0].split("/")[0])}`);
  const isSettings = ([path]) => /(^|\/)boundedchoice\.json$/i.test(path);
  for (const [path, file] of files.filter(each => !isSettings(each))) await ask("PUT", `studies/${name}/files?name=${encodeURIComponent(path)}`, file);
  await take(name, newPlan(), "check");
  if (files.some(isSettings)) throw new Error("the settings in boundedchoice.json are not used here. Set them below.");
}

const limit = () => `Up to ${welcome.mostBytes / 2 ** 20} MB, in ${welcome.mostFiles.toLocaleString("en")} files.`;

async function greet() {
  welcome = await ask("GET", "welcome");
  $("limit").textContent = `CSV, Excel or JSON. ${limit()} Nothing leaves this computer: a copy and its results are kept in ${welcome.home}.`;
  $("examples").replaceChildren(...welcome.examples.map(name =>
    element("button", { class: "button", click: async () => take(await ask("POST", `studies?example=${name}`), newPlan(), "check") }, name)));
  const runs = welcome.runs.map(earlier => element("li", {},
    element("button", { click: () => take(earlier.study, earlier.plan, earlier.state === "finished" ? "read" : "run") }, earlier.files.join(", ")),
    element("span", { class: `tag ${earlier.state === "finished" ? "yes" : "no"}` }, earlier.state),
    element("small", {}, [earlier.study.slice(0, 10), ...earlier.plan.models, earlier.plan.ownModel && "your model"].filter(Boolean).join(" · "))));
  tell($("earlier"), ...(runs.length ? [element("h3", {}, "Earlier runs"), element("ul", {}, ...runs)] : []));
}

// 2. Check

function setOptions(options) {
  for (const [name, value] of Object.entries(options)) {
    if (value === null) delete plan.options[name];
    else plan.options[name] = value;
  }
  return changed({ reads: true });
}

// A second condition, or a second column to ignore, joins the first.
const JOINED = { where: "\n", "ignore-columns": "," };
const addOptions = options => setOptions(Object.fromEntries(Object.entries(options).map(([name, value]) =>
  [name, name in JOINED && plan.options[name] ? plan.options[name] + JOINED[name] + value : value])));

// As in the reader, a column's name that holds a comma is no list.
function columnsOf(option) {
  const given = plan.options[option];
  return reading.columns.some(column => column.name === given) ? [given] : given?.split(",") ?? [];
}

function setRole(column, role) {
  const lists = Object.keys(ROLES).map(option => [option, [...columnsOf(option).filter(name => name !== column), ...(option === role ? [column] : [])]]);
  return setOptions(Object.fromEntries(lists.map(([option, names]) => [option, names.join(",") || null])));
}

// Each option that a message suggests becomes a button that applies it.
function withAdvice(message) {
  const option = /--([a-z-]+) ("[^"]*"|[^\s;]*[^\s;.,])/g;
  const suggestion = /(?<=(?:add:|pass|give|if not,) )((?:--[a-z-]+ (?:"[^"]*"|[^\s;]*[^\s;.,]) ?)+)(?=[.;,\n]|$)/;
  return capital(message).split(suggestion).map((part, place) => {
    const options = Object.fromEntries([...part.matchAll(option)].map(([, name, value]) => [name, value.replace(/^"(.*)"$/, "$1")]));
    const applies = place % 2 && Object.keys(options).every(name => welcome.options.some(known => known.name === name));
    return applies ? element("button", { click: () => addOptions(options) }, part) : part;
  });
}

// The terminal's list of columns and options says no more than the table below it.
const forPage = error => error.replace(/\n(  .*\n)*Say what they mean:[^]*/, "\nGive each column its role in the table below. Codes, ties and rows to leave out are under “Other ways to read the file”.");

function heading({ name, role }) {
  const chosen = Object.keys(ROLES).find(option => columnsOf(option).includes(name)) ?? "";
  const select = element("select", { "aria-label": `The role of ${name}`, change: () => setRole(name, select.value) },
    element("option", { value: "" }, chosen ? "let it guess" : role || "choose a role"),
    ...Object.entries(ROLES).map(([option, label]) => element("option", { value: option }, label)));
  select.value = chosen;
  return element("th", { scope: "col", class: (chosen ? chosen !== "ignore-columns" : role && role !== "ignored") ? "used" : "" }, name, select);
}

async function read(file) {
  $("rows").classList.add("stale");
  reading = await askAbout("reading", `reading${file ? `?file=${encodeURIComponent(file)}` : ""}`);
  $("rows").classList.remove("stale");
  $("rows").classList.toggle("unread", Boolean(reading.error));
  $("which").hidden = reading.files.length < 2;
  $("file").replaceChildren(...reading.files.map(name => element("option", { value: name }, name)));
  $("file").value = reading.file;
  $("verdict").replaceChildren(
    reading.error ? element("p", { class: "error" }, ...withAdvice(forPage(reading.error))) : element("p", { class: "good" }, `${reading.file} has ${reading.summary}.`),
    ...reading.warnings.map(warning => element("p", { class: "doubts" }, ...withAdvice(warning))));
  const rows = reading.rows.map(row => element("tr", {},
    ...[row.line, row.understood.join("; "), ...reading.columns.map((_, place) => row.cells[place] ?? "")].map(cell => element("td", {}, String(cell)))));
  const headings = [...["Line", "Understood as"].map(text => element("th", { scope: "col" }, text)), ...reading.columns.map(heading)];
  tell($("rows"), rows.length && element("table", {}, element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows)));
  $("description").textContent = reading.description && `Read as: ${reading.description}.`;
  $("options").replaceChildren(...Object.entries(plan.options).map(([name, value]) =>
    element("button", { class: "tag", title: "Remove this option", click: () => setOptions({ [name]: null }) }, `--${name} ${value.replaceAll("\n", ` --${name} `)} ✕`)));
  $("to-models").disabled = Boolean(reading.error) && reading.files.length < 2;
  offerModels();
}

function explainOption() {
  const { title, summary } = welcome.options[$("option").selectedIndex];
  Object.assign($("value"), { hidden: title === null, placeholder: title, value: "" });
  $("option-help").textContent = summary;
}

// 3. Models

// With no name and no model of the user's own, each file gets the models that suit it.
function offerModels() {
  const usual = reading.models.length ? reading.models : welcome.models.slice(0, 6).map(model => model.name);
  const ticked = plan.models.length || plan.ownModel ? plan.models : usual;
  const offer = ({ name, title, summary }) => element("label", { class: "offer" },
    element("input", { type: "checkbox", value: name, ...(ticked.includes(name) && { checked: "" }), change: chooseModels }),
    element("span", {}, element("b", {}, capital(title)), " ", element("code", {}, name), element("small", {}, summary)));
  $("usual").replaceChildren(...usual.map(name => offer(welcome.models.find(model => model.name === name))));
  $("others").replaceChildren(...welcome.models.filter(model => !usual.includes(model.name)).map(offer));
  $("other-models").open = ticked.some(name => !usual.includes(name));
}

const tickedModels = () => [...document.querySelectorAll(".offers input:checked")].map(box => box.value);

function chooseModels() {
  const ownModel = $("own").value.trim() && $("own").value;
  const isUsual = !ownModel && String(tickedModels()) === String(reading.models);
  const isGiven = /^\s*given\b.*:\s*(number|set)\b/m.test(ownModel);
  Object.assign(plan, { models: isUsual ? [] : tickedModels(), ownModel, attributes: isGiven ? $("attributes").value : "", lists: $("lists").checked });
  $("given").hidden = !isGiven;
  return changed();
}

function fillEditor() {
  [$("own").value, $("attributes").value, $("lists").checked] = [plan.ownModel, plan.attributes, plan.lists];
  [$("own-model").open, $("given").hidden] = [Boolean(plan.ownModel), !plan.attributes];
  showModelError();
}

function showModelError() {
  const lines = $("own").value.split("\n");
  $("own").rows = Math.max(8, lines.length + 1);
  $("lines").replaceChildren(...lines.map((_, place) => element("div", { class: place + 1 === run.modelLine ? "wrong" : "" }, String(place + 1))));
  tell($("model-error"), run.modelError && (run.modelLine ? `Line ${run.modelLine}: ${run.modelError}` : capital(run.modelError)));
  $("start").disabled = Boolean(run.modelError) || (reading !== null && !plan.ownModel && !tickedModels().length);
}

// 4. Run, and 5. Read

let timer;
async function follow(action) {
  run = await askAbout("run", action);
  clearTimeout(timer);
  if (run.state === "running") timer = setTimeout(() => follow("state"), 300);
  $("command").textContent = run.command;
  $("state").textContent = STATES[run.state];
  const [, stage, percent, left] = run.bar.match(/^(.*) \[.*\] +(\d+)% (.*)$/) ?? [];
  if (percent) $("progress").value = percent;
  else $("progress").removeAttribute("value");
  $("stage").textContent = percent ? `${stage}: ${left}` : run.bar;
  for (const id of ["working", "stop", "safe"]) $(id).hidden = run.state !== "running";
  $("resume").hidden = run.state === "running" || run.state === "finished";
  $("to-report").hidden = !run.reported;
  $("messages").textContent = run.messages.join("\n");
  tell($("failure"), run.messages.filter(line => /^(error|warning)/.test(line)).join("\n"));
  $("failure").className = run.state === "failed" ? "error" : "doubts";
  showModelError();
  show();
  await showReport();
}

async function showReport() {
  const folder = `studies/${encodeURIComponent(study)}/${run.name}`;
  const version = run.reported && `${folder}/results/report.html?at=${run.reported}`;
  $("save").hidden = run.state === "running";
  if (version === reported) return;
  reported = version;
  if (!version) return $("finding").replaceChildren();
  const page = new DOMParser().parseFromString((await (await fetch(version)).text()).replace(/<style>[^]*?<\/style>| style="[^"]*"/g, ""), "text/html");
  const [title, provisional] = [page.querySelector("h1"), page.querySelector(".provisional")];
  if (version !== reported) return;
  $("finding").replaceChildren(
    element("p", { class: "note" }, provisional ? `So far. ${provisional.textContent}` : "The finding"),
    element("h3", {}, title?.textContent ?? ""), element("p", {}, page.querySelector("h1 + .detail")?.textContent ?? ""));
  // A new frame adds nothing to the browser's history.
  $("report").replaceWith(element("iframe", { id: "report", title: "The report", src: version }));
  [$("save").href, $("alone").href, $("where").textContent] = [`${folder}/results.zip`, version, `It is also in ${run.results}`];
}

function listen() {
  addEventListener("unhandledrejection", event => {
    event.preventDefault();
    tell($("trouble"), capital(event.reason.message));
    $("trouble").scrollIntoView();
  });
  addEventListener("hashchange", () => {
    show();
    scrollTo(0, 0);
    if (step() === "choose") greet();
  });
  addEventListener("dragover", event => {
    event.preventDefault();
    $("drop").classList.add("over");
  });
  addEventListener("dragleave", () => $("drop").classList.remove("over"));
  addEventListener("drop", async event => {
    event.preventDefault();
    $("drop").classList.remove("over");
    const items = [...event.dataTransfer.items].filter(item => item.kind === "file").map(item => [item.webkitGetAsEntry(), item.getAsFile()]);
    upload((await Promise.all(items.map(([entry, file]) => (entry?.isDirectory ? filesUnder(entry) : [[file.name, file]])))).flat());
  });
  for (const picker of [$("pick-file"), $("pick-folder")]) {
    picker.onchange = () => upload([...picker.files].map(file => [file.webkitRelativePath || file.name, file])).finally(() => (picker.value = ""));
  }
  $("file").onchange = () => read($("file").value);
  $("option").onchange = explainOption;
  $("more").onsubmit = event => {
    event.preventDefault();
    addOptions({ [$("option").value]: $("value").hidden ? "true" : $("value").value });
  };
  $("to-models").onclick = () => go("models");
  $("own").oninput = $("attributes").oninput = $("lists").onchange = chooseModels;
  $("sample").onclick = () => {
    $("own").value ||= SAMPLE;
    chooseModels();
  };
  $("start").onclick = $("resume").onclick = () => follow("start").then(() => go("run"));
  $("stop").onclick = () => follow("stop");
  $("to-report").onclick = () => go("read");
  $("copy").onclick = () => copy($("copy"), { "text/plain": run.command });

  // The program ends when no page has asked for a while.
  setInterval(() => ask("GET", "alive"), 20_000);
}

async function begin() {
  listen();
  await greet();
  $("option").replaceChildren(...welcome.options.map(option => element("option", { value: option.name }, `--${option.name}`)));
  explainOption();
  const asked = location.hash.slice(1);
  try {
    if (study) await take(study, plan, asked || "check");
  } catch (fault) {
    study = null;
    throw fault;
  } finally {
    show();
  }
}

begin();
