// A chosen edge's evidence.

const evidenceData = dataOf("evidence-data");
const HINT = "Click an edge, or its row, to see its evidence.";

linkViews((id) => {
  const edge = evidenceData.edges[id];
  if (!edge) return [element("p", "aside", id === undefined ? HINT : evidenceData.beyond)];
  return [element("h3", "", edge.name), evidenceChart(evidenceData, edge), element("p", "", edge.why), element("p", "aside", edge.key)];
});
