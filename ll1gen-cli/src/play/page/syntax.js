// The syntax tree, linked both ways to the input. `Drawing` in syntax.rs says what it is given.

const ANCESTORS_NAMED = 12;

class SyntaxView {
  #view = new TreeView(part("syntax-tree"), part("syntax-canvas"));
  #nodes = [];
  #chosen = null;
  #hint = "";
  // Whether the places of the nodes are those of the text as it is now.
  isCurrent = false;

  constructor(editor) {
    this.editor = editor;
    const { viewport } = this.#view;
    viewport.addEventListener("pointermove", (event) => this.#choose(this.#view.nodeAt(event)));
    viewport.addEventListener("pointerleave", () => this.#choose(null));
    // A move redraws the box under the pointer, so a `click` on it might never come.
    viewport.addEventListener("mousedown", (event) => {
      const node = this.#view.nodeAt(event);
      if (!node || !this.isCurrent) return;
      event.preventDefault();
      this.#choose(node);
      editor.select(node.place);
    });
    for (const type of ["click", "keyup"]) editor.area.addEventListener(type, () => this.#followCaret());
    new ResizeObserver(() => this.#layOut()).observe(viewport);
  }

  show({ nodes, isCut }) {
    for (const node of nodes) {
      Object.assign(node, { parent: nodes[node.parent], children: [], state: "" });
      node.parent?.children.push(node);
    }
    const cut = isCut ? `Only the first ${nodes.length} nodes and tokens are drawn. ` : "";
    this.#hint = `${cut}Point at a node to see its text, or put the caret in the text to see its node.`;
    [this.#nodes, this.#chosen, this.isCurrent] = [nodes, null, true];
    this.#layOut();
    this.#showPath();
    if (document.activeElement === this.editor.area) this.#followCaret();
  }

  clear() {
    this.show({ nodes: [] });
    part("path").replaceChildren();
  }

  #layOut() {
    if (this.#nodes.length > 0) return this.#view.show(this.#nodes, this.#chosen ?? this.#nodes[0]);
    this.#view.clear();
  }

  // Chooses the innermost node around the selection. Between two tokens, the later one wins.
  #followCaret() {
    const { selectionStart, selectionEnd } = this.editor.area;
    const isAround = ({ place: [start, end] }) => start < end && start <= selectionStart && selectionEnd <= end;
    const node = this.#nodes.findLast(isAround);
    this.#choose(node);
    if (this.#chosen && this.isCurrent) this.#view.follow(this.#chosen);
  }

  #choose(node = null) {
    if (node === this.#chosen || !this.isCurrent) return;
    if (this.#chosen) this.#chosen.state = "";
    if (node) node.state = "now";
    this.#chosen = node;
    this.editor.highlight(node?.place);
    this.#view.draw();
    this.#showPath();
  }

  #showPath() {
    const steps = [];
    let node = this.#chosen;
    for (; node && steps.length < ANCESTORS_NAMED; node = node.parent) {
      const field = span("faint", node.field ? `${node.field}: ` : "");
      steps.unshift([" › ", field, span(node.kind, node.token ? `${node.token} ${node.label}` : node.label)]);
    }
    const path = node ? ["…", ...steps.flat()] : steps.flat().slice(1);
    part("path").replaceChildren(...(this.#chosen ? path : [span("hint", this.#hint)]));
  }
}
