// The state of the page as the fragment of its address, which a browser sends to no server.

const { menu, mostBytes } = JSON.parse(part("setup").textContent);

const FIRST_GRAMMAR = "textbook/expression-left-recursive.toml";
const DEFAULTS = { form: "rewritten", start: "", recover: "false", move: "0" };

function stateOf(fragment) {
  const given = Object.fromEntries(new URLSearchParams(fragment));
  const isOwn = given.own === "true";
  const first = menu.find((entry) => entry.isOwn) ?? menu.find((entry) => entry.name === FIRST_GRAMMAR);
  const named = menu.find((entry) => entry.name === given.name && entry.isOwn === isOwn);
  const entry = "name" in given || "grammar" in given ? named : first;
  const grammar = `# The link names ${JSON.stringify(given.name)}, which this ll1gen does not have.\n[rules]\n`;
  return { ...DEFAULTS, ...(entry ?? { name: "", grammar, input: "" }), ...given, isOwn: entry?.isOwn ?? false };
}

// A grammar that ships goes by its name alone. The tab is last, since mail cuts punctuation off a link.
function fragmentOf({ name, isOwn, grammar, input, tab, ...settings }) {
  const isShipped = menu.some((entry) => !entry.isOwn && entry.name === name && entry.grammar === grammar);
  const changed = Object.entries(settings).filter(([key, value]) => String(value) !== DEFAULTS[key]);
  const source = { name, ...(isOwn && { own: true }), ...(!isShipped && { grammar }) };
  return `#${new URLSearchParams({ ...source, input, ...Object.fromEntries(changed), tab })}`;
}
