// A report's network, side panel and tables share one selection.

const dataOf = (id) => JSON.parse(document.getElementById(id).textContent);

function mark(table, isChosen) {
  const body = document.querySelector(`#${table} tbody`);
  if (!body) return;
  for (const row of body.rows) row.classList.toggle("chosen", isChosen(row.dataset));
  const first = body.querySelector(".chosen");
  if (first && !body.matches(":hover")) body.closest(".scroll").scrollTop = first.offsetTop - 60;
}

// `describe` makes the side panel's elements from an edge's id, if one is chosen, and the picture.
function linkViews(describe) {
  const drawn = dataOf("picture");
  const panel = document.getElementById("evidence");

  function showSelection({ edges, node }) {
    const touching = drawn.edges.filter((edge) => edge.from === node || edge.to === node).map((edge) => edge.id);
    const marked = new Set(edges.length ? edges : touching);
    mark("edges", (row) => marked.has(Number(row.edge)));
    mark("people", (row) => Number(row.node) === node);
    panel.replaceChildren(...describe(edges.at(-1) ?? touching[0], drawn));
    document.getElementById("explorer").classList.toggle("has-choice", Boolean(panel.querySelector("h3")));
  }

  document.body.classList.add("scripted");
  const view = new NetworkView(document.getElementById("network"), showSelection);
  view.render(drawn, "report");
  panel.replaceChildren(...describe(undefined, drawn));

  document.body.addEventListener("click", ({ target }) => {
    const { edge, node } = target.closest("tr")?.dataset ?? {};
    if (edge === undefined && node === undefined) return;
    view.choose(edge ? { edges: [Number(edge)], node: null } : { edges: [], node: Number(node) });
    panel.scrollIntoView({ block: "nearest", behavior: "smooth" });
  });
}
