// Asks the server as one types, and shows what it says. `Request` and `Answer` on its side say what passes.

const TYPING_PAUSE = 120;
// Some browsers limit how often the address may change.
const ADDRESS_PAUSE = 350;

const grammar = new Editor(part("grammar"), edited);
const text = new Editor(part("text"), edited);
const syntax = new SyntaxView(text);

// Where the grammar came from.
let source = { name: "", isOwn: false };
let wanted = { start: "", move: 0 };
// What the report's sections on the page were made from.
let sectionsKey = null;
let staleness = {};
let pending = new AbortController();
let [askTimer, addressTimer] = [];

function request() {
  const settings = { form: part("form").value, start: wanted.start, recover: part("recover").checked };
  return { ...source, grammar: grammar.text, input: text.text, ...settings };
}

function address() {
  return fragmentOf({ ...request(), move: wanted.move, tab: part("views").dataset.tab });
}

function saveAddress() {
  clearTimeout(addressTimer);
  addressTimer = null;
  if (!isTooLarge(request())) history.replaceState(null, "", address());
}

function saveAddressSoon() {
  addressTimer ??= setTimeout(saveAddress, ADDRESS_PAUSE);
}

function isTooLarge(body) {
  return new Blob([JSON.stringify(body)]).size > mostBytes;
}

async function post(path, body, signal) {
  if (isTooLarge(body)) throw new Error(`The grammar and the input may together have at most ${mostBytes / 1024} KiB.`);
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body), signal }).catch(() => {
    throw new Error("The server does not answer. Is `ll1gen play` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function showFailure(message) {
  part("failure").hidden = !message;
  part("failure").querySelector("pre").textContent = message;
}

// To hang up on the last request stops its work.
function edited(pause = TYPING_PAUSE) {
  pending.abort();
  syntax.isCurrent = false;
  document.body.ariaBusy = true;
  const now = request();
  const entry = menu.findIndex((entry) => ["name", "isOwn", "grammar"].every((key) => entry[key] === now[key]));
  part("menu").value = entry < 0 ? "" : entry;
  clearTimeout(askTimer);
  askTimer = setTimeout(ask, pause);
  saveAddressSoon();
}

async function ask() {
  const { signal } = (pending = new AbortController());
  const asked = request();
  const key = JSON.stringify({ ...asked, input: "", start: "" });
  let answer;
  try {
    answer = await (await post("/analyze", { ...asked, hasSections: key === sectionsKey }, signal)).json();
    showFailure("");
  } catch (error) {
    if (!signal.aborted) showFailure(error.message);
  }
  if (signal.aborted) return;
  if (answer) show(answer, key);
  else showStale({ all: "There is no answer for the text as it is now." });
  document.body.ariaBusy = false;
}

// A half-typed grammar leaves the last results in place, dimmed.
function show(answer, key) {
  part("notation").textContent = answer.isImported ? "imported text" : "a TOML spec";
  grammar.showProblems(answer.grammarProblems, "no errors");
  text.showProblems(answer.inputProblems, answer.tree ? "accepted" : "");
  if (answer.verdict === null) {
    part("verdict").replaceChildren(span("badge conflict", "The grammar has errors"));
    return showStale({ all: "The grammar has errors, so this is out of date." });
  }
  // The report's templates have escaped all that the user wrote.
  part("verdict").innerHTML = answer.verdict;
  if (answer.sections) {
    for (const section of document.querySelectorAll(".report")) section.innerHTML = answer.sections[section.id] ?? "";
    sectionsKey = key;
  }
  part("start").replaceChildren(...answer.starts.map((name) => new Option(name, name, false, name === wanted.start)));
  part("entry").hidden = answer.starts.length < 2;
  if (answer.tree) syntax.show(answer.tree);
  else syntax.clear();
  play(answer.recording, wanted.move);
  showStale({
    tree: !answer.tree && "A tree needs a grammar without errors. The Player goes as far as the table allows.",
    player: !answer.recording && "The tokens have errors, so the input cannot be read.",
  });
}

// Says, for all tabs or for some, why they are not up to date.
function showStale(reasons) {
  staleness = reasons;
  const reason = reasons.all ?? reasons[part("views").dataset.tab];
  Object.assign(part("stale"), { hidden: !reason, textContent: reason || "" });
}

function open(state) {
  source = { name: state.name, isOwn: state.isOwn };
  [grammar.text, text.text] = [state.grammar, state.input];
  part("form").value = state.form;
  part("form").value ||= DEFAULTS.form;
  part("recover").checked = state.recover === "true";
  play(null);
  wanted = { start: state.start, move: Number.parseInt(state.move) || 0 };
  showTab(state.tab);
  edited(0);
}

function openAddress() {
  open(stateOf(location.hash.slice(1)));
}

async function download(path, extension) {
  try {
    const file = await (await post(path, request())).blob();
    const stem = source.name.replace(/^.*\//, "").replace(/\.[^.]*$/, "") || "grammar";
    const link = element("a", { href: URL.createObjectURL(file.slice(0, file.size, "application/octet-stream")) });
    Object.assign(link, { download: `${stem}.${extension}` }).click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch (error) {
    showFailure(error.message);
  }
}

async function copyLink() {
  if (isTooLarge(request())) return showFailure("The grammar and the input are too large for a link.");
  saveAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    part("copy").textContent = "Copied";
    setTimeout(() => (part("copy").textContent = "Copy link"), 1500);
  } catch {
    showFailure("The browser keeps the clipboard to itself. Copy the address from its bar.");
  }
}

part("menu").addEventListener("change", ({ target }) => {
  // The browser's Back button then returns to what was typed.
  saveAddress();
  history.pushState(null, "");
  open({ ...DEFAULTS, ...menu[target.value], form: part("form").value, tab: part("views").dataset.tab });
  saveAddress();
});
for (const id of ["form", "recover"]) part(id).addEventListener("change", () => edited(0));
part("start").addEventListener("change", ({ target }) => {
  wanted.start = target.value;
  edited(0);
});
part("tabs").addEventListener("change", () => {
  showStale(staleness);
  saveAddressSoon();
});
part("player").addEventListener("move", ({ detail }) => {
  wanted.move = detail;
  saveAddressSoon();
});
part("copy").addEventListener("click", copyLink);
part("save-spec").addEventListener("click", () => download("/spec", "toml"));
part("save-rust").addEventListener("click", () => download("/rust", "rs"));
part("failure").querySelector("button").addEventListener("click", () => showFailure(""));
addEventListener("hashchange", openAddress);
openAddress();
