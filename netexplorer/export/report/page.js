// The report's network, evidence and tables share one selection.

const dataOf = (id) => JSON.parse(document.getElementById(id).textContent);
const [drawn, evidenceData] = [dataOf("picture"), dataOf("evidence-data")];
const HINT = "Click an edge, or its row, to see its evidence.";

function mark(table, isChosen) {
  const body = document.querySelector(`#${table} tbody`);
  if (!body) return;
  for (const row of body.rows) row.classList.toggle("chosen", isChosen(row.dataset));
  const first = body.querySelector(".chosen");
  if (first && !body.matches(":hover")) body.closest(".scroll").scrollTop = first.offsetTop - 60;
}

function showEvidence(id) {
  const edge = evidenceData.edges[id];
  const parts = edge
    ? [
        element("h3", "", edge.name),
        evidenceChart(evidenceData, edge),
        element("p", "", edge.why),
        element("p", "aside", edge.key),
      ]
    : [element("p", "aside", id === undefined ? HINT : evidenceData.beyond)];
  document.getElementById("evidence").replaceChildren(...parts);
  document.getElementById("explorer").classList.toggle("has-choice", Boolean(edge));
}

function showSelection({ edges, node }) {
  const touching = drawn.edges.filter((edge) => edge.from === node || edge.to === node).map((edge) => edge.id);
  const marked = new Set(edges.length ? edges : touching);
  mark("edges", (row) => marked.has(Number(row.edge)));
  mark("people", (row) => Number(row.node) === node);
  showEvidence(edges.at(-1) ?? touching[0]);
}

document.body.classList.add("scripted");
const view = new NetworkView(document.getElementById("network"), showSelection);
view.render(drawn, "report");
showEvidence();

document.body.addEventListener("click", ({ target }) => {
  const { edge, node } = target.closest("tr")?.dataset ?? {};
  if (edge === undefined && node === undefined) return;
  view.choose(edge ? { edges: [Number(edge)], node: null } : { edges: [], node: Number(node) });
  document.getElementById("evidence").scrollIntoView({ block: "nearest", behavior: "smooth" });
});
