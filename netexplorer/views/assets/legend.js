// The colour scale, and the legend: as elements under the network, and painted into a PNG.

// From weak to strong. Each runs from faint to bold against its own background.
const RAMPS = {
  light: [[140, 200, 170], [42, 140, 160], [40, 45, 125]],
  dark: [[70, 100, 165], [50, 175, 160], [225, 235, 120]],
};

function rampColour(theme, share) {
  const stops = RAMPS[theme.dark ? "dark" : "light"];
  const at = Math.min(Math.max(share, 0), 0.999) * (stops.length - 1);
  const [from, to] = stops.slice(Math.floor(at));
  return `rgb(${from.map((value, channel) => Math.round(value + (to[channel] - value) * (at % 1)))})`;
}

// Paints an entry's mark from (x, y) to the right, and returns its width.
function paintMark(context, entry, theme, x, y) {
  const dots = entry.dots ?? (entry.dot ? [entry.dot] : []);
  dots.forEach((colour, at) => {
    context.fillStyle = colour;
    context.beginPath();
    context.arc(x + 5 + 8 * at, y, 4.5, 0, 2 * Math.PI);
    context.fill();
  });
  if (entry.ramp) {
    const gradient = context.createLinearGradient(x, 0, x + 54, 0);
    for (const share of [0, 0.5, 1]) gradient.addColorStop(share, rampColour(theme, share));
    context.fillStyle = gradient;
    context.fillRect(x, y - 3, 54, 6);
  }
  if (entry.line) {
    context.fillStyle = entry.line.color;
    const { dashes, width = 3 } = entry.line;
    for (const dash of [0, 8, 16]) context.fillRect(x + dash, y - width / 2, dashes ? 5 : 8, width);
  }
  if (entry.arrows) paintArrows(context, entry.arrows, theme, x, y);
  return markWidth(entry);
}

// Each arrow is its height, and the lengths of its heads at the left and at the right.
function paintArrows(context, arrows, theme, x, y) {
  context.fillStyle = rampColour(theme, 0.5);
  for (const [lower, left, right] of arrows) {
    context.fillRect(x + left, y + lower - 0.75, 24 - left - right, 1.5);
    for (const [tip, length] of [[x, left], [x + 24, -right]]) {
      context.beginPath();
      context.moveTo(tip, y + lower);
      for (const side of [-1, 1]) context.lineTo(tip + length, y + lower + 0.45 * side * length);
      context.fill();
    }
  }
}

function markWidth(entry) {
  if (entry.ramp || entry.line || entry.arrows) return entry.ramp ? 54 : 24;
  return entry.dots ? 2 + 8 * entry.dots.length : entry.dot ? 10 : 0;
}

function entryText(entry) {
  return entry.ramp ? `${entry.text}: ${[...new Set(entry.ramp)].join(" to ")}` : entry.text;
}

function legendElements(entries, theme) {
  return entries.map((entry) => {
    const item = element("span", "entry");
    if (markWidth(entry)) {
      const mark = Object.assign(element("canvas"), { width: 2 * markWidth(entry), height: 24 });
      mark.style.width = `${markWidth(entry)}px`;
      const context = mark.getContext("2d");
      context.scale(2, 2);
      paintMark(context, entry, theme, 0, 6);
      item.append(mark);
    }
    item.append(entryText(entry));
    return item;
  });
}

// The panels as they are on screen, at twice the resolution, with their titles and the legend.
function savePicture(view) {
  const { stage, panels, theme, picture } = view;
  const frame = stage.getBoundingClientRect();
  const image = element("canvas");
  const context = image.getContext("2d");
  context.font = LABEL_FONT;
  let [x, y] = [10, frame.height + 14];
  const placed = picture.legend.map((entry) => {
    const width = markWidth(entry) + context.measureText(entryText(entry)).width + 22;
    if (x > 10 && x + width > frame.width) [x, y] = [10, y + 18];
    x += width;
    return { entry, x: x - width, y };
  });
  Object.assign(image, { width: 2 * frame.width, height: 2 * (y + 14) });
  context.scale(2, 2);
  Object.assign(context, { font: LABEL_FONT, textBaseline: "middle", fillStyle: theme.background });
  context.fillRect(0, 0, frame.width, y + 14);
  for (const panel of panels) {
    const box = panel.canvas.getBoundingClientRect();
    const [left, top] = [box.left - frame.left, box.top - frame.top];
    context.drawImage(sharpCanvas(panel), left, top, box.width, box.height);
    context.fillStyle = theme.text;
    context.fillText(panel.title.textContent, left + 10, top + 14);
  }
  for (const place of placed) {
    const width = paintMark(context, place.entry, theme, place.x, place.y);
    context.fillStyle = theme.text;
    context.fillText(entryText(place.entry), place.x + width + 5, place.y);
  }
  image.toBlob((blob) => {
    const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: "network.png" });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  });
}

// Draws a panel's network afresh on a canvas of twice its size.
function sharpCanvas(panel) {
  const { network, canvas } = panel;
  const sharp = Object.assign(element("canvas"), { width: 2 * canvas.clientWidth, height: 2 * canvas.clientHeight });
  const context = sharp.getContext("2d");
  const { translation, scale } = network.body.view;
  context.setTransform(2 * scale, 0, 0, 2 * scale, 2 * translation.x, 2 * translation.y);
  for (const id of network.body.edgeIndices) panel.redraw(context, network.body.edges[id]);
  for (const id of network.body.nodeIndices) network.body.nodes[id].draw(context);
  panel.paint(context, false);
  return sharp;
}
