// A text area with line numbers and marks, and the problems of its text.
// The marks are in a mirror behind the text area, which sets the same text in the same way.

// A line of a report that shows the text or points into it, and so must not wrap.
const EXCERPT_LINE = /^\s*(\d*\s*\||-->|\.\.\.)/;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function counted(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

// Cuts a line at the ends of its marks, each `[from, to, className]`.
function markedPieces(line, marks) {
  const cuts = [...new Set([0, line.length, ...marks.flatMap(([from, to]) => [from, to])])].sort((a, b) => a - b);
  const classes = (applies) => marks.filter(applies).map((mark) => mark[2]).join(" ");
  return cuts.flatMap((cut, index) => {
    const point = classes(([from, to]) => from === cut && to === cut);
    const around = classes(([from, to]) => from <= cut && cut < to);
    const text = line.slice(cut, cuts[index + 1]);
    return [point ? span(`point ${point}`, "") : "", around ? span(around, text) : text];
  });
}

class Editor {
  #problems = [];
  #highlight = null;
  // For each line of the mirror, what it shows.
  #drawn = [];

  constructor(pane, onEdit) {
    const find = (selector) => pane.querySelector(selector);
    Object.assign(this, { area: find("textarea"), mirror: find(".mirror"), viewport: find(".editor") });
    Object.assign(this, { list: find(".problems"), status: find(".status") });
    this.area.addEventListener("input", () => {
      this.#forgetPlaces();
      onEdit();
    });
  }

  // Half of a surrogate pair is no text to send or to put in an address.
  get text() {
    return this.area.value.toWellFormed();
  }

  set text(text) {
    this.area.value = text;
    this.viewport.scrollTop = 0;
    this.#forgetPlaces();
  }

  // `fine` is the status if there are no errors or warnings.
  showProblems(problems, fine) {
    this.#problems = problems;
    this.list.replaceChildren(...problems.map((problem) => this.#entry(problem)));
    this.list.inert = false;
    const count = (level) => problems.filter((problem) => problem.level === level).length;
    const level = ["error", "warning"].find(count);
    this.status.className = `status ${level ?? "fine"}`;
    this.status.textContent = level ? counted(count(level), level) : fine;
    this.#draw();
  }

  highlight(place) {
    this.#highlight = place;
    this.#draw();
  }

  // Scrolls to the start of `place`.
  reveal([start]) {
    const number = this.area.value.slice(0, start).split("\n").length;
    const line = this.mirror.children[number - 1];
    const { scrollLeft } = this.viewport;
    const mark = line.querySelector(".chosen, .error, .warning");
    reveal(this.viewport, mark ?? line, 0, 0);
    if (!mark) this.viewport.scrollLeft = scrollLeft;
  }

  select(place) {
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(...place);
    this.reveal(place);
  }

  // The list stays until the next one comes, so that the page does not jump, but its places are stale.
  #forgetPlaces() {
    this.#problems = [];
    this.list.inert = true;
    this.highlight(null);
  }

  #entry({ level, report, place, fixes }) {
    const [title, ...details] = report.split("\n");
    const entry = element("div", { className: `problem ${level}` });
    const heading = place ? element("button", { type: "button" }) : element("div");
    Object.assign(heading, { className: "title", textContent: title });
    if (place) {
      heading.addEventListener("click", () => {
        entry.classList.toggle("open");
        this.select(place);
      });
    }
    const buttons = fixes.map((fix) =>
      element("button", { type: "button", className: "fix", onclick: () => this.#apply(fix) }, fix.title),
    );
    // A help that only names a fix has become its button.
    const said = details.filter((line) => !fixes.some((fix) => line.endsWith(`help: ${fix.title}`)));
    const lines = said.map((line) => span(EXCERPT_LINE.test(line) ? "excerpt" : "remark", line));
    entry.append(heading, ...buttons, lines.length > 0 ? element("div", { className: "details" }, ...lines) : "");
    return entry;
  }

  // Only `execCommand` makes an edit that can be undone.
  #apply({ place, text }) {
    this.select(place);
    document.execCommand(text === "" ? "delete" : "insertText", false, text);
  }

  #draw() {
    const marks = this.#problems.filter(({ place }) => place).map(({ place, level }) => [...place, level]);
    if (this.#highlight) marks.push([...this.#highlight, "chosen"]);
    let start = 0;
    const lines = this.area.value.split("\n").map((text) => {
      const within = (offset) => Math.max(0, Math.min(offset - start, text.length));
      const own = marks.filter(([from, to]) => from <= start + text.length && (to > start || from === start));
      const line = { text, marks: own.map(([from, to, name]) => [within(from), within(to), name]) };
      start += text.length + 1;
      return line;
    });
    // Only the lines between the first change and the last are made again.
    const [before, after] = [this.#drawn, lines.map((line) => JSON.stringify(line))];
    const shared = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shared && before[head] === after[head]) head++;
    while (head + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const stale = new Range();
    stale.setStart(this.mirror, head);
    stale.setEnd(this.mirror, before.length - tail);
    stale.deleteContents();
    const fresh = new DocumentFragment();
    for (const { text, marks } of lines.slice(head, lines.length - tail)) {
      fresh.append(element("div", {}, ...markedPieces(text, marks)));
    }
    stale.insertNode(fresh);
    this.#drawn = after;
  }
}
