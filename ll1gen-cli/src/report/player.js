// Steps through a parse. `Recording` in player.rs says what it is given.

const part = (id) => document.getElementById(id);
const treeView = new TreeView(part("tree"), part("canvas"));

const TOKENS_AROUND = 60;
const STACK_SHOWN = 100;

let recording;
let current = 0;

// The parser just before a move. Stepping back is replaying less, so nothing is ever undone.
function replay(count) {
  const nodes = [];
  const grow = (parent, kind, label, state) => {
    const node = { parent, kind, label, state, children: [] };
    parent?.children.push(node);
    nodes.push(node);
    return node;
  };
  const stack = [{ kind: "token", label: "$" }, grow(null, "rule", recording.start, "waiting")];
  const skipped = new Set();
  let position = 0;
  for (const move of recording.moves.slice(0, count)) {
    if (move.kind === "skip") skipped.add(position++);
    if (move.kind === "skip" || move.kind === "try") continue;
    const top = stack.pop();
    top.state = "done";
    if (move.kind === "pop") Object.assign(top, { kind: "bad", label: `${top.label} (popped)` });
    if (move.kind) continue;
    if (move === 0) {
      top.label = recording.tokens[position++][1];
      continue;
    }
    const children = recording.productions[move[0]].map(([kind, name]) => grow(top, kind, name, "waiting"));
    if (children.length === 0) grow(top, "faint", "ε", "done");
    for (const child of children.reverse()) stack.push(child);
  }
  return { nodes, stack, position, skipped };
}

function span(className, text) {
  return Object.assign(document.createElement("span"), { className, textContent: text });
}

// Centres `item` in `box` if it is out of view, or under the headers that stick. The page stays where it is.
function reveal(box, item, clearLeft, clearTop) {
  const outer = box.getBoundingClientRect();
  const inner = item.getBoundingClientRect();
  const shift = (before, after) => (before < 0 || after < 0 ? (before - after) / 2 : 0);
  box.scrollLeft += shift(inner.left - outer.left - clearLeft, outer.left + box.clientWidth - inner.right);
  box.scrollTop += shift(inner.top - outer.top - clearTop, outer.top + box.clientHeight - inner.bottom);
}

function showInput(position, skipped) {
  const from = Math.max(0, position - TOKENS_AROUND);
  const to = position + TOKENS_AROUND;
  const chips = recording.tokens.slice(from, to).map(([kind, text], index) => {
    const passed = skipped.has(from + index) ? "read skipped" : "read";
    const state = from + index < position ? passed : from + index === position ? "now" : "token";
    return Object.assign(span(`chip ${state}`, text), { title: recording.spellings[kind] });
  });
  const next = chips[position - from];
  if (from > 0) chips.unshift(span("chip read", "…"));
  if (to < recording.tokens.length) chips.push(span("chip read", "…"));
  part("input").replaceChildren(...chips);
  part("input").scrollLeft = next.offsetLeft - part("input").clientWidth / 3;
}

function showStack(stack) {
  const shown = stack.slice(-STACK_SHOWN).reverse();
  const chips = shown.map((node, index) => span(`chip ${index === 0 ? "now" : node.kind}`, node.label));
  if (stack.length > STACK_SHOWN) chips.push(span("chip read", `${stack.length - STACK_SHOWN} more`));
  part("stack").replaceChildren(...chips);
  part("stack").scrollTop = 0;
}

function showAction(move, top, position) {
  const action = part("action");
  action.className = move === undefined ? recording.end.kind : "";
  if (move === undefined) return action.replaceChildren(recording.end.text);
  if (move.kind === "skip" || move.kind === "pop") action.className = "rejected";
  if (move.kind) return action.replaceChildren(move.text);
  if (move === 0) return action.replaceChildren("match ", span("token", top.label));
  const right = recording.productions[move[0]].flatMap(([kind, name]) => [" ", span(kind, name)]);
  const why = span("faint", ` (production ${move[0] + 1}, on ${recording.spellings[recording.tokens[position][0]]})`);
  action.replaceChildren(span("rule", top.label), " →", ...(right.length > 0 ? right : [" ε"]), why);
}

function showCell(place) {
  const grid = part("grid");
  for (const marked of grid.querySelectorAll(".now")) marked.classList.remove("now");
  if (!place) return;
  const [headers, row, column] = [grid.querySelector("thead tr"), grid.querySelector("tbody").rows[place[0]], place[1]];
  const marked = [row.cells[0]];
  // A token that no rule takes has no column, and an empty cell may span several.
  if (column !== null) {
    let end = 0;
    marked.push(headers.cells[column + 1], [...row.cells].find((cell) => (end += cell.colSpan) > column + 1));
  }
  for (const cell of marked) cell.classList.add("now");
  reveal(grid, marked.at(-1), row.cells[0].offsetWidth, headers.offsetHeight);
}

function play(recorded, move = 0) {
  recording = recorded;
  if (recording) go(move);
}

function go(wanted) {
  if (!recording) return;
  const last = recording.moves.length;
  current = Math.max(0, Math.min(wanted, last));
  const { nodes, stack, position, skipped } = replay(current);
  const move = recording.moves[current];
  const top = stack.at(-1);
  top.state = "now";
  showInput(position, skipped);
  showStack(stack);
  showAction(move, top, position);
  const cell = move === undefined ? recording.end.cell : (move.cell ?? move[1]);
  // The playground also shows the table without the player.
  showCell(part("player").offsetParent && cell);
  treeView.show(nodes, stack.length > 1 ? top : nodes[0]);
  Object.assign(part("slider"), { max: last, value: current });
  part("counter").textContent = `Move ${current + 1} of ${last + 1}`;
  // A button that was really disabled would drop the focus.
  for (const id of ["first", "back"]) part(id).ariaDisabled = current === 0;
  for (const id of ["next", "last"]) part(id).ariaDisabled = current === last;
  part("player").dispatchEvent(new CustomEvent("move", { detail: current }));
}

const controls = [
  { button: "first", key: "Home", target: () => 0 },
  { button: "back", key: "ArrowLeft", target: () => current - 1 },
  { button: "next", key: "ArrowRight", target: () => current + 1 },
  { button: "last", key: "End", target: () => Infinity },
];

for (const { button, target } of controls) part(button).addEventListener("click", () => go(target()));
part("slider").addEventListener("input", (event) => go(event.target.valueAsNumber));
addEventListener("resize", () => go(current));
addEventListener("keydown", (event) => {
  const control = controls.find(({ key }) => key === event.key);
  const isTyped = event.target.matches("textarea, select");
  const isPlain = !(isTyped || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
  // Further down the page, or with the player hidden, the keys scroll as they always do.
  if (!control || !isPlain || part("player").getBoundingClientRect().bottom <= 0) return;
  event.preventDefault();
  go(control.target());
});
