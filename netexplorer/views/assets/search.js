// Find a name. The picture's directory says who can be found, and by which names. They are compared
// as in names.py.

const MOST_SUGGESTIONS = 8;
const FIT = { label: 0, id: 1, spelling: 2, sameWords: 3, wholeWords: 4, beginnings: 5, within: 6, none: 7 };

function wordsOf(name, plainSpelling) {
  const letters = [...name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase()];
  const plain = letters.map((letter) => plainSpelling[letter] ?? letter).join("");
  return plain.match(/(?:[0-9][.:](?=[0-9])|[\p{L}\p{N}])+/gu) ?? plain.split(/\s+/).filter(Boolean);
}

function fitOf(typed, name) {
  const joined = name.join("");
  if (!typed.length || !typed.every((word) => joined.includes(word))) return FIT.none;
  if (String([...typed].sort()) === String([...name].sort())) return FIT.sameWords;
  if (typed.every((word) => name.includes(word))) return FIT.wholeWords;
  return typed.every((word) => name.some((own) => own.startsWith(word))) ? FIT.beginnings : FIT.within;
}

class Search {
  constructor(view) {
    Object.assign(this, { view, listed: [], marked: -1 });
    this.field = Object.assign(element("input"), { type: "search", placeholder: "Find a name", ariaLabel: "Find a name", autocomplete: "off" });
    this.status = Object.assign(element("div"), { role: "status" });
    this.options = Object.assign(element("div"), { role: "listbox", ariaLabel: "Matching names" });
    this.found = Object.assign(element("div", "found"), { hidden: true });
    this.found.append(this.status, this.options);
    this.root = element("div", "search");
    this.root.append(this.field, this.found);
    this.field.oninput = () => (this.field.value ? this.offer(this.matches()) : this.find());
    this.field.onblur = () => this.offer([]);
    this.found.onmousedown = (event) => event.preventDefault(); // the field keeps the focus
    // Streamlit would take typed letters for its own shortcuts.
    this.field.onkeyup = this.field.onkeypress = (event) => event.stopPropagation();
    this.field.onkeydown = (event) => {
      event.stopPropagation();
      if (!event.isComposing) this.press(event);
    };
  }

  load(directory, keepsText) {
    Object.assign(this, { directory, people: null });
    if (keepsText) return;
    this.field.value = "";
    this.offer([]);
  }

  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter") return this.marked < 0 ? this.find() : this.choose(this.listed[this.marked]);
    if (!step || !this.listed.length) return undefined;
    event.preventDefault();
    this.marked = Math.min(Math.max(this.marked + step, 0), this.listed.length - 1);
    return [...this.options.children].forEach((option, at) => (option.ariaSelected = String(at === this.marked)));
  }

  // The best fit first. Among those who fit in part, whoever has an edge comes before the others.
  matches() {
    const { plainSpelling, people } = this.directory;
    this.people ??= people.map(([node, ...names]) => ({ node, names, words: names.map((name) => wordsOf(name, plainSpelling)) }));
    const text = this.field.value.trim();
    const typed = wordsOf(text, plainSpelling);
    const linked = endsOf(this.view.edgesAtLevel());
    const found = this.people.flatMap(({ node, names, words }) => {
      const fits = names.map((name, at) => (name === text ? Math.min(at, FIT.spelling) : fitOf(typed, words[at])));
      const fit = Math.min(...fits);
      const isLinked = linked.has(node);
      const rank = fit <= FIT.sameWords || isLinked ? fit : fit + FIT.none;
      return fit < FIT.none ? [{ node, label: names[0], name: names[fits.indexOf(fit)], fit, rank, isLinked }] : [];
    });
    return found.sort((a, b) => a.rank - b.rank);
  }

  offer(matches, remark = "") {
    Object.assign(this, { listed: matches.slice(0, MOST_SUGGESTIONS), marked: -1 });
    const options = this.listed.map((person) => {
      const option = Object.assign(element("div", "", person.label), { role: "option", onclick: () => this.choose(person) });
      const asides = [person.name !== person.label && person.name, !person.isLinked && "no edge here"];
      option.append(element("span", "aside", asides.filter(Boolean).join(" · ")));
      return option;
    });
    this.options.replaceChildren(...options);
    this.status.textContent = remark;
    this.found.hidden = !options.length && !remark;
  }

  // Enter takes someone only where there is no doubt who is meant.
  find() {
    if (!this.field.value.trim()) {
      this.offer([]);
      return this.view.choose({ edges: [], node: null });
    }
    const matches = this.matches();
    const [best, next] = matches;
    if (!best) return this.offer([], `Nobody in ${this.directory.hasEveryone ? "the log" : "this picture"} has such a name.`);
    if (best.fit === FIT.within) return this.offer(matches, "Nobody here has just this name. Is it one of these?");
    return next?.rank === best.rank ? this.offer(matches, "Several names fit. Pick one, or type more.") : this.choose(best);
  }

  choose({ node, label, isLinked }) {
    this.field.value = label;
    this.offer([], isLinked ? "" : `${label} has no edge in this picture.`);
    this.view.choose({ edges: [], node });
    if (isLinked) this.view.lookAround(node);
  }
}
