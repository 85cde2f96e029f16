// One canvas. vis-network draws the edges and nodes; labels and the selection are painted over
// them, so that choosing something never rebuilds the network.

const LABEL_FONT = '12px "Source Sans", system-ui, sans-serif';
const LONGEST_LABEL = 44;
const MOST_LABELS_TRIED = 1500;
const REACH_PIXELS = 9;

function element(tag, className, text) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  if (text !== undefined) made.textContent = text;
  return made;
}

// Long names often share their beginning, so the middle goes.
function abridged(name) {
  const letters = [...name];
  const half = LONGEST_LABEL / 2;
  return letters.length > LONGEST_LABEL ? [...letters.slice(0, half), "…", ...letters.slice(-half)].join("") : name;
}

class Panel {
  constructor(view, options) {
    this.view = view;
    this.root = element("div", "panel");
    this.canvas = element("div", "canvas");
    this.title = element("div", "panel-title");
    this.root.append(this.canvas, this.title);
    view.stage.append(this.root);
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.network = new vis.Network(this.canvas, { nodes: this.nodes, edges: this.edges }, options);
    this.network.on("afterDrawing", (context) => this.paint(context));
    this.network.on("click", ({ pointer, event }) => view.click(this.at(pointer.DOM), event.srcEvent));
    for (const name of ["zoom", "dragging", "dragEnd"]) this.network.on(name, () => view.follow(this));
    this.network.on("resize", () => view.resized());
    this.canvas.onmousemove = (event) => {
      const hit = event.buttons ? {} : this.at({ x: event.offsetX, y: event.offsetY });
      this.canvas.style.cursor = hit.node || hit.edge ? "pointer" : "grab";
      view.showTip((hit.node ?? hit.edge)?.tip, event);
    };
    this.canvas.onmouseleave = () => view.showTip();
  }

  show(title, nodes, edges) {
    this.title.textContent = title ?? "";
    this.title.hidden = !title;
    const linked = new Map();
    for (const id of edges.flatMap((edge) => [edge.from, edge.to])) linked.set(id, 1 + (linked.get(id) ?? 0));
    const central = (a, b) => b.size - a.size || linked.get(b.id) - linked.get(a.id);
    const byPriority = nodes.filter((node) => linked.has(node.id)).sort(central);
    this.byPriority = null; // vis-network redraws while it swaps its data; nothing is painted then
    this.nodes = new vis.DataSet(byPriority);
    this.edges = new vis.DataSet(edges);
    this.network.setOptions({ interaction: { hideEdgesOnDrag: edges.length > 1500 } });
    // Without physics, setData asks for a fit, which would throw the user's zoom away.
    this.network.body.emitter.off("fit");
    this.network.setData({ nodes: this.nodes, edges: this.edges });
    this.byPriority = byPriority;
  }

  showUpTo(frame) {
    const linked = new Set();
    const changed = [];
    this.edges.forEach((edge) => {
      const hidden = edge.frame > frame;
      if (!hidden) linked.add(edge.from).add(edge.to);
      if (hidden !== Boolean(edge.hidden)) changed.push({ id: edge.id, hidden });
    });
    if (!changed.length) return;
    this.edges.update(changed);
    this.nodes.update(
      this.nodes
        .get({ filter: (node) => linked.has(node.id) === Boolean(node.hidden) })
        .map((node) => ({ id: node.id, hidden: !node.hidden })),
    );
  }

  // The node or the nearest edge under a point, within the same few pixels at any zoom.
  at(point) {
    const { x, y } = this.network.DOMtoCanvas(point);
    const pixel = 1 / this.network.getScale();
    const body = this.network.body;
    for (const id of body.nodeIndices) {
      const node = body.nodes[id];
      if (Math.hypot(node.x - x, node.y - y) <= node.options.size + pixel) {
        return { node: this.nodes.get(id) };
      }
    }
    let nearest = { distance: REACH_PIXELS * pixel };
    for (const id of body.edgeIndices) {
      const { edgeType, from, to } = body.edges[id];
      const distance = edgeType.getDistanceToEdge(from.x, from.y, to.x, to.y, x, y);
      if (distance < nearest.distance) nearest = { distance, edge: this.edges.get(id) };
    }
    return nearest;
  }

  pointOnEdge(id, share = 0.5) {
    return this.network.body.edges[id].edgeType.getPoint(share);
  }

  paint(context) {
    if (!this.byPriority) return;
    const { body } = this.network;
    const { edges: chosen, node: focus } = this.view.selection;
    const visible = (item) => item && !item.options.hidden;
    const favoured = new Set();
    if (visible(body.nodes[focus])) {
      this.veil(context);
      favoured.add(focus);
      for (const edge of body.nodes[focus].edges.filter(visible)) {
        this.redraw(context, edge);
        favoured.add(edge.fromId).add(edge.toId);
      }
    }
    const alone = favoured.size > 0;
    const colours = this.view.picture.chosenColours;
    chosen.forEach((id, at) => {
      const edge = body.edges[id];
      if (!visible(edge)) return;
      this.highlight(context, edge, colours[at] ?? this.view.theme.text);
      favoured.add(edge.fromId).add(edge.toId);
    });
    for (const id of favoured) body.nodes[id].draw(context);
    const others = alone ? [] : this.byPriority.filter((node) => !favoured.has(node.id));
    this.label(context, [...this.nodes.get([...favoured]), ...others], favoured.size);
  }

  veil(context) {
    context.save();
    context.resetTransform();
    context.globalAlpha = 0.85;
    context.fillStyle = this.view.theme.background;
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    context.restore();
  }

  redraw(context, edge) {
    edge.draw(context);
    edge.drawArrows(context);
  }

  // Where an edge's colour names its kind, the edge keeps it and gets a halo instead.
  highlight(context, edge, colour) {
    const { color, width, dashes } = edge.options;
    const pixel = 1 / this.network.getScale();
    const ink = { color: colour, highlight: colour, hover: colour, inherit: false, opacity: 1 };
    if (this.edges.get(edge.id).hasKind) {
      Object.assign(edge.options, { color: { ...ink, opacity: 0.4 }, width: width + 10 * pixel, dashes: false });
      edge.draw(context);
      Object.assign(edge.options, { color, width: width + 1.5 * pixel, dashes });
    } else {
      Object.assign(edge.options, { color: ink, width: width + 2.5 * pixel });
    }
    this.redraw(context, edge);
    Object.assign(edge.options, { color, width });
  }

  // Labels keep one size on screen, and the more central nodes get theirs first where room is short.
  label(context, nodes, emphasised) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = this.network.getScale();
    const room = emphasised + (width * height) / (this.title.hidden ? 5000 : 15000);
    const taken = [];
    context.save();
    const ratio = context.canvas.width / width;
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    Object.assign(context, { textAlign: "center", textBaseline: "top", lineJoin: "round", lineWidth: 3 });
    Object.assign(context, { fillStyle: this.view.theme.text, strokeStyle: this.view.theme.background });
    let tried = 0;
    for (const [at, node] of nodes.entries()) {
      if (taken.length >= room || tried > MOST_LABELS_TRIED) break;
      const { x, y } = this.network.canvasToDOM(node);
      if (x < 0 || x > width || y < 0 || y > height || this.network.body.nodes[node.id].options.hidden) continue;
      tried += 1;
      const text = abridged(node.text);
      context.font = at < emphasised ? `bold ${LABEL_FONT}` : LABEL_FONT;
      const half = context.measureText(text).width / 2 + 4;
      const box = { x: Math.max(half, Math.min(x, width - half)), y: y + node.size * scale + 2, half };
      if (taken.some((other) => Math.abs(other.x - box.x) < other.half + half && Math.abs(other.y - box.y) < 16)) continue;
      taken.push(box);
      context.strokeText(text, box.x, box.y);
      context.fillText(text, box.x, box.y);
    }
    context.restore();
  }
}
