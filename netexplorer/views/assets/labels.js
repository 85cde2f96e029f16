// Names on the canvas. They keep one size on screen, and go where they cover no arrowhead.

const LABEL_FONT = '12px "Source Sans", system-ui, sans-serif';
const LABEL_HEIGHT = 13;
const MOST_LABELS_TRIED = 600;
const SMALLEST_ARROWHEAD_PIXELS = 4;

// Boxes are given by their middle and half their sides.
function overlap(a, b) {
  return Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
}

// The arrowheads that point at a node, as boxes on the screen.
function arrowheadsAt(network, node) {
  return node.edges.flatMap((edge) => {
    const arrow = edge.options.arrows[edge.to === node ? "to" : "from"];
    const length = 15 * arrow.scaleFactor + 3 * edge.options.width;
    const pixels = length * network.getScale();
    if (edge.options.hidden || !arrow.enabled || edge.from === edge.to || pixels < SMALLEST_ARROWHEAD_PIXELS) return [];
    const toward = edge.edgeType.getViaNode() ?? (edge.to === node ? edge.from : edge.to);
    const share = (node.options.size + length / 2) / Math.hypot(toward.x - node.x, toward.y - node.y);
    const middle = network.canvasToDOM({ x: node.x + share * (toward.x - node.x), y: node.y + share * (toward.y - node.y) });
    return [{ ...middle, halfWidth: 0.4 * pixels, halfHeight: 0.4 * pixels }];
  });
}

// Inside a node that is large enough; else below, above, right, left, the corners, and further out.
function labelSpots({ x, y }, radius, halfWidth, width) {
  const halfHeight = LABEL_HEIGHT / 2;
  const sides = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.8, 0.8], [-0.8, 0.8], [0.8, -0.8], [-0.8, -0.8]];
  const around = (gap) => sides.map(([right, lower]) => [right * (radius + halfWidth + gap), lower * (radius + halfHeight + gap)]);
  const offsets = [...(radius > halfWidth ? [[0, 0]] : []), ...around(1), ...around(9)];
  return offsets.map(([right, lower]) => ({
    x: Math.max(halfWidth, Math.min(x + right, width - halfWidth)),
    y: y + lower,
    halfWidth,
    halfHeight,
  }));
}

// `nodes` come in order of priority; the first `emphasised` are bold, and named in every mode if the user chose them.
function paintLabels(panel, context, nodes, emphasised) {
  const { network, canvas, view } = panel;
  const { clientWidth: width, clientHeight: height } = canvas;
  const some = (width * height) / (panel.title.hidden ? 6000 : 15000);
  const room = emphasised + { all: Infinity, some, none: view.selection.isExample ? -emphasised : 0 }[view.picture.labels];
  const inSight = nodes
    .map((node, at) => ({ node, body: network.body.nodes[node.id], isBold: at < emphasised }))
    .map((each) => ({ ...each, point: network.canvasToDOM(each.body) }))
    .filter(({ body, point: { x, y } }) => !body.options.hidden && x >= 0 && x <= width && y >= 0 && y <= height);
  const arrowheads = inSight.flatMap(({ body }) => arrowheadsAt(network, body));
  const radiusOf = (body) => body.options.size * network.getScale();
  const dots = inSight.slice(0, MOST_LABELS_TRIED).map(({ body, point }) => ({ ...point, id: body.id, halfWidth: radiusOf(body), halfHeight: radiusOf(body) }));
  const labels = [];
  context.save();
  const ratio = context.canvas.width / width;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3 });
  Object.assign(context, { fillStyle: view.theme.text, strokeStyle: view.theme.background });
  for (const { node, body, point, isBold } of room === Infinity ? inSight : inSight.slice(0, MOST_LABELS_TRIED)) {
    if (labels.length >= room) break;
    const { text } = node;
    context.font = isBold ? `bold ${LABEL_FONT}` : LABEL_FONT;
    const spots = labelSpots(point, radiusOf(body), context.measureText(text).width / 2 + 2, width);
    const reach = { ...point, halfWidth: radiusOf(body) + 2 * spots[0].halfWidth + 10, halfHeight: radiusOf(body) + LABEL_HEIGHT + 10 };
    const isClearOf = (boxes) => {
      const near = boxes.filter((box) => overlap(box, reach));
      return (spot) => !near.some((box) => overlap(box, spot));
    };
    const clear = spots.filter(isClearOf(arrowheads));
    const free = clear.filter(isClearOf(labels));
    const spot = free.find(isClearOf(dots.filter((dot) => dot.id !== node.id))) ?? free[0] ?? ((room === Infinity || isBold) && (clear[0] ?? spots[0]));
    if (!spot) continue;
    labels.push(spot);
    context.strokeText(text, spot.x, spot.y);
    context.fillText(text, spot.x, spot.y);
  }
  context.restore();
  return { labels, arrowheads };
}
