// The whole viewer: a toolbar, one or more panels that move together, the replay and the legend.
// Users' text reaches the page only through textContent, the search field's value and fillText.

// By data set and page: where the user was looking, and whether by groups.
// It outlives a change of page.
const memories = (globalThis.netexplorerMemories ??= new Map());

class NetworkView {
  // `onMove` is told where a dragged node was dropped.
  constructor(parent, onSelect, onMove) {
    Object.assign(this, { onSelect, onMove, panels: [], selection: { edges: [], node: null } });
    this.root = element("div", "netexplorer");
    this.root.view = this;
    this.stage = element("div", "stage");
    this.legend = element("div", "legend");
    this.tip = Object.assign(element("div", "tip"), { hidden: true });
    this.toolbar = new Toolbar(this);
    this.replay = new Replay(() => this.refresh());
    this.root.append(this.toolbar.root, this.stage, this.replay.root, this.legend, this.tip);
    parent.append(this.root);
  }

  // `place` names what to remember, and `dragged` lists [node, x, y]. The network is rebuilt only
  // for a new picture or theme.
  render(picture, place, dragged = []) {
    const style = getComputedStyle(this.root);
    const [red, green, blue] = style.backgroundColor.match(/[\d.]+/g).map(Number);
    const theme = { background: style.backgroundColor, text: style.color, dark: red + green + blue < 384 };
    if (picture.version === this.picture?.version && theme.dark === this.theme.dark) return;
    // What was typed or pointed at belongs to the picture before, whose names may be hidden now.
    this.showTip();
    this.toolbar.search.load(picture.directory, place === this.place);
    if (!memories.has(place)) memories.set(place, {});
    const moved = new Map(dragged.map(([id, x, y]) => [id, { x, y, inGroup: { x, y } }]));
    Object.assign(this, { picture, theme, place, memory: memories.get(place), level: picture.level });
    this.nodes = picture.nodes.map(({ label, title, ...node }) => ({ ...node, ...moved.get(node.id), text: label, tip: title }));
    this.edges = picture.edges.map(({ title, shade, ...edge }) => ({
      ...edge,
      tip: title,
      hasKind: Boolean(edge.color),
      color: edge.color ?? rampColour(theme, shade),
      dashes: edge.dashes ? [2 * edge.width + 2, 2 * edge.width + 3] : false,
    }));
    const wanted = picture.panels ?? [{}];
    if (wanted.length !== this.panels.length) {
      this.destroy();
      this.stage.dataset.panels = wanted.length;
      this.panels = wanted.map(() => new Panel(this, picture.options));
    }
    const wasFolded = Boolean(this.memory.isFolded);
    this.memory.opensByGroups ??= Boolean(picture.groups);
    const folds = this.memory.wantsGroups ?? (this.memory.opensByGroups || picture.isHuge);
    this.folded = new Set(folds ? picture.groups?.map((group) => group.fold) : []);
    if (wasFolded !== this.folded.size > 0) this.memory.viewport = null;
    this.holdsEverything = false;
    this.legend.replaceChildren(...legendElements(picture.legend, theme));
    this.replay.load(picture, this.edgesAtLevel());
    this.unfoldSelection();
    this.refresh();
    this.look(this.memory.viewport);
  }

  // An exploration's picture also holds weaker edges than those at its level.
  edgesAtLevel() {
    return this.edges.filter((edge) => !(edge.level < this.level));
  }

  thin(level) {
    if (this.level === undefined || !this.panels.length) return;
    this.level = level;
    this.replay.load(this.picture, this.edgesAtLevel());
    this.refresh();
  }

  // Brings the panels up to date with the level, the replay, the folded groups and the selection.
  refresh() {
    const atLevel = this.edgesAtLevel();
    const shown = atLevel.filter((edge) => this.replay.hasReached(edge));
    if (this.folded.size) {
      const { nodes, edges } = foldGroups(this.nodes, shown, this.picture.groups, this.folded, "#8d949e");
      this.panels[0].show(null, nodes, edges);
    } else if (!this.holdsEverything) {
      (this.picture.panels ?? [{}]).forEach(({ title, edges: ids }, at) => {
        const kept = ids && new Set(ids);
        this.panels[at].show(title, this.nodes, kept ? this.edges.filter((edge) => kept.has(edge.id)) : this.edges);
      });
    }
    this.holdsEverything = !this.folded.size;
    this.memory.isFolded = !this.holdsEverything;
    const weak = shown.filter((edge) => (edge.holdsTo === undefined ? edge.faint : edge.holdsTo < this.level));
    this.faint = new Set([...(this.selection.faint ?? []), ...[...weak, ...this.replay.faded()].map((edge) => edge.id)]);
    const ids = new Set(shown.map((edge) => edge.id));
    for (const panel of this.panels) panel.reveal(ids, this.faint);
    Object.assign(this.toolbar.fold, { hidden: !this.picture.groups, textContent: this.folded.size ? "Everyone" : "By groups" });
    this.root.dataset.edges = atLevel.length;
  }

  foldAll(folds) {
    this.memory.wantsGroups = folds;
    this.folded = new Set(folds ? this.picture.groups.map((group) => group.fold) : []);
    this.refresh();
    this.look(null);
  }

  unfold(fold) {
    this.showTip();
    this.folded.delete(fold);
    this.refresh();
    this.look(this.framing(this.placed().filter((node) => node.fold === fold), 4));
  }

  unfoldSelection() {
    const { edges, node: focus, isExample } = this.selection;
    if (isExample || !this.folded.size) return;
    const ends = endsOf(this.edges.filter((edge) => edges.includes(edge.id))).add(focus);
    for (const node of this.nodes) if (ends.has(node.id)) this.folded.delete(node.fold);
  }

  destroy() {
    this.replay.pause();
    for (const panel of this.panels) panel.network.destroy();
    this.panels = [];
    this.stage.replaceChildren();
  }

  // The nodes where they are drawn now.
  placed() {
    return this.folded.size ? this.nodes.map(inItsGroup) : this.nodes;
  }

  // The scale and centre at which these nodes show.
  framing(nodes, largest) {
    const { clientWidth, clientHeight } = this.panels[0].canvas;
    const range = (axis) => {
      const values = nodes.map((node) => node[axis]);
      return values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
    };
    const [[left, right], [top, bottom]] = [range("x"), range("y")];
    const scale = Math.min((clientWidth - 40) / (right - left + 30), (clientHeight - 30) / (bottom - top + 30), largest);
    return { scale: Math.max(scale, 0.01), position: { x: (left + right) / 2, y: (top + bottom) / 2 } };
  }

  // Without a viewport, fit the network, and keep fitting it until the user moves.
  look(viewport) {
    this.memory.viewport = viewport;
    const { corner } = this.picture;
    const whole = corner && !this.folded.size ? [-1, 1].map((side) => ({ x: side * corner[0], y: side * corner[1] })) : this.placed();
    for (const panel of this.panels) panel.network.moveTo(viewport ?? this.framing(whole, 1.2));
  }

  lookAround(id) {
    const nodes = this.placed();
    const centre = nodes.find((node) => node.id === id);
    const near = endsOf(this.edgesAtLevel().filter((edge) => edge.from === centre.id || edge.to === centre.id));
    const neighbours = nodes.filter((node) => near.has(node.id) && !this.folded.has(node.fold));
    const mirrored = neighbours.map(({ x, y }) => ({ x: 2 * centre.x - x, y: 2 * centre.y - y }));
    const whole = this.framing(nodes, 1.2).scale;
    const { scale, position } = this.framing([...neighbours, ...mirrored], 4 * whole);
    this.look({ scale: Math.max(0.9 * scale, 1.4 * whole), position });
  }

  follow(leader) {
    const viewport = { scale: leader.network.getScale(), position: leader.network.getViewPosition() };
    this.memory.viewport = viewport;
    for (const panel of this.panels) if (panel !== leader) panel.network.moveTo(viewport);
  }

  drop(id, { x, y }) {
    Object.assign(this.nodes.find((node) => node.id === id), { x, y, inGroup: { x, y } });
    for (const panel of this.panels) if (panel.nodes.get(id)) panel.nodes.update({ id, x, y });
    this.onMove?.({ node: id, x, y });
  }

  resized() {
    requestAnimationFrame(() => this.panels.length && this.look(this.memory.viewport));
  }

  zoom(factor) {
    const { network } = this.panels[0];
    this.look({ scale: network.getScale() * factor, position: network.getViewPosition() });
  }

  // Besides its edges and node, a selection may name edges to draw `faint`.
  select(selection) {
    const key = ({ edges, node, faint, isExample }) => JSON.stringify([edges, node, faint ?? [], !isExample]);
    if (key(selection) === key(this.selection)) return;
    this.selection = selection;
    this.unfoldSelection();
    this.refresh();
  }

  choose(selection) {
    this.onSelect(selection);
    this.select({ faint: this.selection.faint, ...selection });
  }

  click({ node, edge }, event) {
    const { edges, node: focus, isExample } = this.selection;
    if (node?.unfolds !== undefined) return this.unfold(node.unfolds);
    if (node) return this.choose({ edges: [], node: node.id === focus ? null : node.id });
    if (!edge || edge.isBundle) return this.choose({ edges: [], node: null });
    const kept = [edge.from, edge.to].includes(focus) ? focus : null;
    const adds = (event.shiftKey || event.ctrlKey || event.metaKey) && !isExample;
    if (!adds) return this.choose({ edges: [edge.id], node: kept });
    const others = edges.filter((id) => id !== edge.id);
    return this.choose({ edges: others.length < edges.length ? others : [...edges, edge.id], node: kept });
  }

  showTip(text, event) {
    this.tip.hidden = !text;
    this.tip.textContent = text ?? "";
    if (!text) return;
    const frame = this.root.getBoundingClientRect();
    this.tip.style.left = `${Math.max(0, Math.min(event.clientX - frame.left + 14, frame.width - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${event.clientY - frame.top + 16}px`;
  }
}
