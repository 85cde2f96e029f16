// The whole viewer: a toolbar, one or more panels that move together, the replay and the legend.
// Users' text reaches the page only through textContent, option values and fillText.

// Where the user was looking, by data set and page; it outlives a change of page.
const viewports = (globalThis.netexplorerViewports ??= new Map());

class NetworkView {
  constructor(parent, onSelect) {
    this.onSelect = onSelect;
    this.selection = { edges: [], node: null };
    this.panels = [];
    this.root = element("div", "netexplorer");
    this.root.view = this;
    this.stage = element("div", "stage");
    this.legend = element("div", "legend");
    this.tip = Object.assign(element("div", "tip"), { hidden: true });
    this.replay = new Replay((frame) => this.panels[0].showUpTo(frame));
    this.root.append(this.toolbar(), this.stage, this.replay.root, this.legend, this.tip);
    parent.append(this.root);
  }

  toolbar() {
    const bar = element("div", "toolbar");
    this.names = Object.assign(element("datalist"), { id: "node-names" });
    this.search = Object.assign(element("input"), { type: "search", placeholder: "Find a name", ariaLabel: "Find a name" });
    this.search.setAttribute("list", this.names.id);
    this.search.oninput = () => this.suggest();
    this.search.onchange = () => this.find();
    // Streamlit would take typed letters for its own shortcuts.
    this.search.onkeydown = this.search.onkeyup = this.search.onkeypress = (event) => event.stopPropagation();
    bar.append(this.search, this.names);
    const buttons = [
      ["+", "Zoom in", () => this.zoom(1.4)],
      ["−", "Zoom out", () => this.zoom(1 / 1.4)],
      ["Fit", "Show the whole network", () => this.look(null)],
      ["Save PNG", "Save the picture", () => savePicture(this)],
    ];
    for (const [text, title, onclick] of buttons) bar.append(Object.assign(element("button", "", text), { title, onclick }));
    return bar;
  }

  // `place` names the viewport to keep. The network is rebuilt only for a new picture or theme.
  render(picture, place) {
    const style = getComputedStyle(this.root);
    const [red, green, blue] = style.backgroundColor.match(/[\d.]+/g).map(Number);
    const theme = { background: style.backgroundColor, text: style.color, dark: red + green + blue < 384 };
    if (picture.version === this.picture?.version && theme.dark === this.theme.dark) return;
    Object.assign(this, { picture, theme, place });
    const nodes = picture.nodes.map(({ label, title, ...node }) => ({ ...node, text: label, tip: title }));
    const edges = picture.edges.map(({ title, shade, ...edge }) => ({
      ...edge,
      tip: title,
      hasKind: Boolean(edge.color),
      color: edge.color ?? rampColour(theme, shade),
      dashes: edge.dashes ? [2 * edge.width + 2, 2 * edge.width + 3] : false,
    }));
    const wanted = picture.panels ?? [{}];
    if (wanted.length !== this.panels.length) {
      this.destroy();
      this.stage.classList.toggle("several", wanted.length > 1);
      this.panels = wanted.map(() => new Panel(this, picture.options));
    }
    wanted.forEach(({ title, edges: ids }, at) => {
      const kept = ids && new Set(ids);
      this.panels[at].show(title, nodes, kept ? edges.filter((edge) => kept.has(edge.id)) : edges);
    });
    this.legend.replaceChildren(...legendElements(picture.legend, theme));
    this.replay.load(picture.frames, picture.edges);
    this.look(viewports.get(place));
    this.root.dataset.edges = picture.edges.length;
  }

  destroy() {
    this.replay.pause();
    for (const panel of this.panels) panel.network.destroy();
    this.panels = [];
    this.stage.replaceChildren();
  }

  // The scale and centre at which every node shows, from the same positions for all panels.
  whole() {
    const { clientWidth, clientHeight } = this.panels[0].canvas;
    const range = (axis) => {
      const values = this.picture.nodes.map((node) => node[axis]);
      return values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
    };
    const [[left, right], [top, bottom]] = [range("x"), range("y")];
    const scale = Math.min((clientWidth - 50) / (right - left + 30), (clientHeight - 44) / (bottom - top + 30), 1.2);
    return { scale: Math.max(scale, 0.01), position: { x: (left + right) / 2, y: (top + bottom) / 2 } };
  }

  // Without a viewport, fit the network, and keep fitting it until the user moves.
  look(viewport) {
    viewports.set(this.place, viewport);
    for (const panel of this.panels) panel.network.moveTo(viewport ?? this.whole());
  }

  follow(leader) {
    const viewport = { scale: leader.network.getScale(), position: leader.network.getViewPosition() };
    viewports.set(this.place, viewport);
    for (const panel of this.panels) if (panel !== leader) panel.network.moveTo(viewport);
  }

  resized() {
    requestAnimationFrame(() => this.panels.length && this.look(viewports.get(this.place)));
  }

  zoom(factor) {
    const { network } = this.panels[0];
    this.look({ scale: network.getScale() * factor, position: network.getViewPosition() });
  }

  select(selection) {
    if (JSON.stringify([selection.edges, selection.node]) === JSON.stringify([this.selection.edges, this.selection.node])) return;
    this.selection = selection;
    for (const panel of this.panels) panel.network.body.emitter.emit("_requestRedraw");
  }

  choose(selection) {
    this.onSelect(selection);
    this.select(selection);
  }

  click({ node, edge }, event) {
    const { edges, node: focus } = this.selection;
    if (node) return this.choose({ edges: [], node: node.id === focus ? null : node.id });
    if (!edge) return this.choose({ edges: [], node: null });
    const kept = [edge.from, edge.to].includes(focus) ? focus : null;
    if (!(event.shiftKey || event.ctrlKey || event.metaKey)) return this.choose({ edges: [edge.id], node: kept });
    const others = edges.filter((id) => id !== edge.id);
    return this.choose({ edges: others.length < edges.length ? others : [...edges, edge.id], node: kept });
  }

  matches() {
    const typed = this.search.value.trim().toLowerCase();
    const rank = (node) => {
      const names = [node.label, node.name];
      if (names.includes(this.search.value.trim())) return 0;
      const lower = names.map((name) => name.toLowerCase());
      return lower.includes(typed) ? 1 : lower.some((name) => name.includes(typed)) ? 2 : 3;
    };
    return this.picture.nodes.filter((node) => rank(node) < 3).sort((a, b) => rank(a) - rank(b));
  }

  suggest() {
    this.search.setCustomValidity("");
    this.names.replaceChildren(...this.matches().slice(0, 30).map((node) => new Option("", node.label)));
  }

  find() {
    if (!this.search.value.trim()) return this.choose({ edges: [], node: null });
    const [node] = this.matches();
    if (!node) {
      const byAddress = this.picture.nodes.some(({ label }) => label.includes("@"));
      this.search.setCustomValidity(`No such name in this picture.${byAddress ? " People go by their mail address here." : ""}`);
      return this.search.reportValidity();
    }
    const viewport = viewports.get(this.place);
    if (viewport) this.look({ scale: viewport.scale, position: { x: node.x, y: node.y } });
    return this.choose({ edges: [], node: node.id });
  }

  showTip(text, event) {
    this.tip.hidden = !text;
    if (!text) return;
    const frame = this.root.getBoundingClientRect();
    this.tip.textContent = text;
    this.tip.style.left = `${Math.max(0, Math.min(event.clientX - frame.left + 14, frame.width - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${event.clientY - frame.top + 16}px`;
  }
}
