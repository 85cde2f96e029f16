// One edge's evidence over time, as SVG. Values are powers of ten.

const CHART = { width: 460, height: 320, left: 52, right: 10, top: 26, bottom: 26, gap: 34, strip: 70, ink: "#D55E00" };

function svgElement(tag, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text !== undefined) made.textContent = text;
  return made;
}

function pointsOf(line) {
  return Array.from({ length: line.length / 2 }, (_, at) => line.slice(2 * at, 2 * at + 2));
}

function valueAt(points, period) {
  return points.findLast(([from]) => from <= period)[1];
}

function powerOfTen(exponent) {
  if (Math.abs(exponent) <= 3) return (10 ** exponent).toLocaleString("en");
  return `10${[...String(exponent)].map((sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)]).join("")}`;
}

// The scale narrows away from 1, so that the whole line shows and the part that decides is not flattened.
function squeezed(exponent) {
  return Math.sign(exponent) * Math.log1p(Math.abs(exponent) / 5);
}

// Round powers of ten, as far apart as their labels need.
function gridLines(y, lowest, highest) {
  const lines = [0];
  for (const value of [2, 4, 6, 10, 20, 50, 100, 300, 1000, 10000].flatMap((size) => [size, -size])) {
    if (value >= lowest && value <= highest && lines.every((line) => Math.abs(y(line) - y(value)) > 18)) lines.push(value);
  }
  return lines;
}

// Below the evidence: the pair's contacts or amounts so far, over what they are measured against.
function stripOf({ title, top, values, reference }, x, last, floor) {
  const y = (share) => floor - CHART.strip * share;
  const strip = svgElement("g", { class: "strip" });
  const area = `${steps(pointsOf(reference), last, x, y)}V${floor}H${x(0)}z`;
  strip.append(svgElement("path", { d: area, fill: CHART.ink, opacity: 0.25 }));
  strip.append(svgElement("path", { d: steps(pointsOf(values), last, x, y), fill: "none", stroke: CHART.ink }));
  strip.append(svgElement("text", { x: 0, y: y(1) - 10 }, title));
  for (const share of [0, 1]) {
    const text = (share * top).toLocaleString("en", { notation: "compact" });
    strip.append(svgElement("text", { x: CHART.left - 6, y: y(share) + 4, "text-anchor": "end" }, text));
  }
  return strip;
}

function steps(points, until, x, y) {
  return `${points.map(([period, value], at) => (at ? `H${x(period)}V${y(value)}` : `M${x(period)} ${y(value)}`)).join("")}H${x(until)}`;
}

function evidenceChart({ periods, ticks }, edge) {
  const { width, left, right, top, bottom, ink } = CHART;
  const plotFloor = CHART.height - bottom;
  const floor = edge.strip ? plotFloor + CHART.gap + CHART.strip : plotFloor;
  const [evidence, threshold] = [pointsOf(edge.evidence), pointsOf(edge.threshold)];
  const judged = edge.peak ? pointsOf(edge.peak) : evidence;
  const last = periods - 1;
  const counted = edge.ignoredAfter ?? last;
  // A threshold that no evidence can meet is off the chart.
  const values = [0, ...[...evidence, ...threshold].map(([, value]) => value)].filter((value) => value < 1e6);
  const [lowest, highest] = [Math.min(...values) - 0.5, 1.15 * Math.max(...values) + 0.5];
  const x = (period) => left + ((width - left - right) * period) / Math.max(last, 1);
  const share = (value) => (squeezed(highest) - squeezed(value)) / (squeezed(highest) - squeezed(lowest));
  const y = (value) => top + (plotFloor - top) * share(value);

  const chart = svgElement("svg", { viewBox: `0 0 ${width} ${floor + bottom}`, role: "img", "aria-label": edge.why });
  edge.spans.forEach(([start, stop], at) => {
    const box = { x: x(start), width: x(Math.min(stop, last)) - x(start), y: top, height: floor - top };
    chart.append(svgElement("rect", { ...box, class: "span", fill: "#999", opacity: at % 2 ? 0.09 : 0.18 }));
  });
  chart.append(svgElement("text", { x: 0, y: 12 }, "evidence (e-value)"));
  for (const value of gridLines(y, lowest, highest)) {
    chart.append(svgElement("path", { d: `M${left} ${y(value)}H${width - right}`, stroke: "#e6e6e6" }));
    chart.append(svgElement("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, powerOfTen(value)));
  }
  for (const [period, text] of ticks) {
    const anchor = period === 0 ? "start" : period === last ? "end" : "middle";
    chart.append(svgElement("path", { d: `M${x(period)} ${floor}v5`, stroke: "#999" }));
    chart.append(svgElement("text", { x: x(period), y: floor + bottom - 7, "text-anchor": anchor }, text));
  }

  const plot = svgElement("g", { fill: "none", stroke: ink });
  const deciding = evidence.filter(([period]) => period <= counted);
  plot.append(svgElement("path", { d: steps(threshold, last, x, y), stroke: "#777", "stroke-dasharray": "6 4" }));
  plot.append(svgElement("path", { d: steps(judged, last, x, y), opacity: 0.25, "stroke-width": 1.5 }));
  plot.append(svgElement("path", { d: steps(deciding, counted, x, y), "stroke-width": 2 }));
  for (const period of edge.active) {
    const dot = { cx: x(period), cy: y(valueAt(evidence, period)), r: 2.5, fill: ink, stroke: "none" };
    plot.append(svgElement("circle", { ...dot, opacity: period > counted ? 0.25 : 1 }));
  }
  chart.append(plot);
  if (edge.strip) chart.append(stripOf(edge.strip, x, last, floor));

  // Words keep to the side away from the stop.
  const [stop, stopText] = edge.stop ?? [last];
  const isLate = stop > 0.55 * last;
  const end = isLate ? 0 : last;
  const beside = { x: x(end), "text-anchor": isLate ? "start" : "end" };
  chart.append(svgElement("text", { ...beside, y: y(valueAt(threshold, end)) - 5 }, edge.thresholdName));
  if (edge.cutoff !== undefined) {
    chart.append(svgElement("path", { d: `M${left} ${y(edge.cutoff)}H${x(last)}`, stroke: "#777", "stroke-dasharray": "2 3" }));
    chart.append(svgElement("text", { ...beside, y: y(edge.cutoff) + 13 }, "final cut-off"));
  }
  if (edge.stop) {
    const [across, down] = [x(stop), y(valueAt(judged, stop))];
    chart.append(svgElement("path", { d: `M${across} ${down - 8}l8 8-8 8-8-8z`, fill: "none", stroke: ink, "stroke-width": 2 }));
    const note = { x: across, y: down - 13, "text-anchor": isLate ? "end" : "start", "font-weight": "bold" };
    chart.append(svgElement("text", note, stopText));
  }
  return chart;
}
