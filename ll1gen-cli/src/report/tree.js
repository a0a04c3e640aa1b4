// Draws a tree. Only what is in view is drawn, so that a long input stays quick.
// A node has a `parent`, `children`, a `label`, perhaps a `field`, and two classes: `kind` and `state`.

const ROW = 44;
const BOX = 24;
const FIELD = 12;
const GAP = 12;
const MARGIN = 18;
const CHARACTER = 8;
const LONGEST_LABEL = 28;

function svg(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

function shortened(label) {
  if (label.length <= LONGEST_LABEL) return label;
  return [...label].slice(0, LONGEST_LABEL - 1).join("") + "…";
}

function boxWidth(node) {
  return Math.min(node.label.length, LONGEST_LABEL) * CHARACTER + 16;
}

// Gives each node `x` and `y`, and returns the size of it all. A parent comes before its
// children in `nodes`, so no pass needs recursion.
function layOut(nodes, row) {
  for (const node of nodes) node.below = 0;
  for (const node of nodes.slice().reverse()) {
    node.span = Math.max(node.below, boxWidth(node) + GAP, shortened(node.field ?? "").length * CHARACTER);
    if (node.parent) node.parent.below += node.span;
  }
  let height = 0;
  for (const node of nodes) {
    const left = node.parent ? node.parent.free : 0;
    if (node.parent) node.parent.free += node.span;
    node.free = left + (node.span - node.below) / 2;
    node.x = left + node.span / 2;
    node.y = node.parent ? node.parent.y + row : MARGIN + BOX / 2;
    height = Math.max(height, node.y + BOX / 2 + MARGIN);
  }
  // Over the middle of its children a parent is nearer to them than over the middle of its span.
  for (const node of nodes.slice().reverse()) {
    if (node.children.length > 0) node.x = (node.children[0].x + node.children.at(-1).x) / 2;
  }
  return { width: nodes[0].span + 2 * MARGIN, height };
}

class TreeView {
  constructor(viewport, canvas) {
    Object.assign(this, { viewport, canvas, nodes: [] });
    viewport.addEventListener("scroll", () => this.draw());
  }

  show(nodes, focus) {
    const { viewport } = this;
    const size = layOut(nodes, nodes.some((node) => node.field) ? ROW + FIELD : ROW);
    this.nodes = nodes;
    this.canvas.replaceChildren();
    this.canvas.style.width = `${size.width}px`;
    this.canvas.style.height = `${size.height}px`;
    this.canvas.style.minWidth = this.canvas.style.minHeight = "100%";
    this.offset = MARGIN + Math.max(0, viewport.clientWidth - size.width) / 2;
    this.follow(focus);
  }

  clear() {
    this.nodes = [];
    this.canvas.replaceChildren();
    this.canvas.style.width = this.canvas.style.height = "";
  }

  // Scrolls to `focus` if it is near an edge or out of view.
  follow(focus) {
    const { viewport } = this;
    const toSee = (place, start, length, margin) =>
      place < start + margin || place > start + length - margin ? place - length / 2 : start;
    viewport.scrollLeft = toSee(focus.x + this.offset, viewport.scrollLeft, viewport.clientWidth, 3 * ROW);
    viewport.scrollTop = toSee(focus.y, viewport.scrollTop, viewport.clientHeight, BOX);
    this.draw();
  }

  // The node whose box an event of the pointer is in.
  nodeAt({ clientX, clientY }) {
    const corner = this.canvas.getBoundingClientRect();
    const [x, y] = [clientX - corner.left - this.offset, clientY - corner.top];
    return this.nodes.find((node) => Math.abs(node.y - y) <= BOX / 2 && Math.abs(node.x - x) <= boxWidth(node) / 2);
  }

  draw() {
    const { scrollLeft, scrollTop: top, clientWidth: width, clientHeight: height } = this.viewport;
    const left = scrollLeft - this.offset;
    const reach = LONGEST_LABEL * CHARACTER;
    const edges = svg("g", {});
    const boxes = svg("g", {});
    for (const node of this.nodes) {
      const from = node.parent ?? node;
      const isBeside = Math.max(from.x, node.x) < left - reach || Math.min(from.x, node.x) > left + width + reach;
      if (isBeside || node.y < top - BOX || from.y > top + height + BOX) continue;
      // The edges to the far children of a long list lie on top of each other, so the outermost stand for all.
      const isInner = node !== from.children[0] && node !== from.children.at(-1);
      if (isInner && Math.abs(node.x - left) > 4 * (width + reach)) continue;
      // Far from the origin, SVG's coordinates lose their precision.
      const [x, y] = [node.x - left, node.y - top];
      if (node.parent) {
        edges.append(svg("line", { x1: from.x - left, y1: from.y - top + BOX / 2, x2: x, y2: y - BOX / 2 }));
      }
      const corner = node.kind === "token" ? BOX / 2 : 4;
      const box = { x: x - boxWidth(node) / 2, y: y - BOX / 2, width: boxWidth(node), height: BOX, rx: corner };
      const label = svg("text", { x, y: y + 4.5 }, shortened(node.label));
      boxes.append(svg("g", { class: `${node.kind} ${node.state}` }, svg("rect", box), label));
      if (node.field) boxes.append(svg("text", { class: "field", x, y: y - BOX / 2 - 4 }, shortened(node.field)));
    }
    this.canvas.replaceChildren(svg("svg", { width, height }, edges, boxes));
  }
}
