// Judges JavaScript with acorn, which `require` must find, as through NODE_PATH.
//
// Reads one path from each line of standard input, and prints a line of JSON for each:
//   {"ok": true, "spans": [[kind, start, end], ...]}    in UTF-8 bytes; `--verdicts` leaves `spans` out
//   {"ok": false, "syntax": true, "message": "..."}     `syntax` is false for the errors of LATER_CHECKS
// A file is valid if it is an ES2022 script or module. As in the grammar, imports may have ES2025's `with {...}`.
"use strict";

const acorn = require("acorn");
const fs = require("fs");
const readline = require("readline");

// Refusals that depend on names, on strict mode, on what encloses a statement or on the inside of a regular expression.
const LATER_CHECKS = [
  /has already been declared|is already declared|^Argument name clash|^Redefinition of|^Duplicate /,
  /^Export '.*' is not defined|must be declared in an enclosing class|^Private fields can not be deleted/,
  /strict mode|^Illegal 'use strict'|^The keyword '(?!enum).*' is reserved|^let is disallowed/,
  /^Unsyntactic |^'return' outside|^'new.target' can only|^'super' keyword outside|^super\(\) call outside/,
  /^Cannot use |expression cannot be a default value|may appear only with 'sourceType: module'/,
  /^Classes |^Constructor can't|^Invalid regular expression|^Escape sequence in keyword|lone surrogate/,
];

const SPANNED = /(Statement|Declaration|Expression|Pattern|Literal|Identifier|RestElement|MetaProperty|Super)$/;

function read(text, sourceType, ecmaVersion = 2022) {
  const tokens = [];
  // Node runs a script as the body of a function.
  const allowReturnOutsideFunction = sourceType === "script";
  const options = { ecmaVersion, sourceType, allowHashBang: true, allowReturnOutsideFunction, onToken: tokens };
  try {
    return { tree: acorn.parse(text, options), tokens };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if (ecmaVersion < 2025 && text.startsWith("with", error.pos)) return read(text, sourceType, 2025);
    return { error };
  }
}

// If neither reading is valid, the one that gets further says what is wrong.
function readEither(text) {
  const script = read(text, "script");
  if (script.tree) return script;
  const module = read(text, "module");
  return module.tree || module.error.pos > script.error.pos ? module : script;
}

// The UTF-8 offset of each UTF-16 offset. Each half of a surrogate pair counts for two bytes.
function byteOffsets(text) {
  const offsets = new Uint32Array(text.length + 1);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isHalf = unit >= 0xd800 && unit <= 0xdfff;
    offsets[index + 1] = offsets[index] + (unit < 0x80 ? 1 : unit < 0x800 || isHalf ? 2 : 3);
  }
  return offsets;
}

// acorn makes no node of a parameter list. This finds it from the start of what follows: a body, or `=>` and a body.
function parameterLists(tokens) {
  const { parenL, parenR, arrow } = acorn.tokTypes;
  const lists = new Map();
  const open = [];
  tokens.forEach((token, index) => {
    if (token.type === parenL) open.push(token.start);
    if (token.type !== parenR) return;
    const list = [open.pop(), token.end];
    let next = index + 1;
    if (tokens[next].type === arrow) {
      // The parentheses around an arrow's body are no part of its node.
      lists.set(tokens[++next].start, list);
      while (tokens[next].type === parenL) lists.set(tokens[++next].start, list);
    } else {
      lists.set(tokens[next].start, list);
    }
  });
  return lists;
}

function spansOf(text, { tree, tokens }) {
  const lists = parameterLists(tokens);
  const offsets = byteOffsets(text);
  const spans = [];
  const add = (kind, start, end) => spans.push([kind, offsets[start], offsets[end]]);
  const pending = [tree];
  while (pending.length > 0) {
    const node = pending.pop();
    const list = node.params && lists.get(node.body.start);
    if (list) add("Parameters", ...list);
    if (SPANNED.test(node.type)) add(node.type, node.start, node.end);
    for (const child of Object.values(node).flat()) {
      if (child instanceof acorn.Node) pending.push(child);
    }
  }
  return spans;
}

function judge(path, wantsSpans) {
  const text = fs.readFileSync(path, "utf8");
  const reading = readEither(text);
  if (reading.error) {
    const { message } = reading.error;
    return { ok: false, syntax: !LATER_CHECKS.some((check) => check.test(message)), message };
  }
  return wantsSpans ? { ok: true, spans: spansOf(text, reading) } : { ok: true };
}

const wantsSpans = !process.argv.includes("--verdicts");
readline.createInterface({ input: process.stdin }).on("line", (path) => {
  if (path !== "") console.log(JSON.stringify(judge(path, wantsSpans)));
});
