
// The report's network and table share one selection.
const table = document.querySelector("#edges tbody");
const view = new NetworkView(document.querySelector("#network"), ({ edges, node }) => {
  const touching = view.picture.edges.filter((edge) => edge.from === node || edge.to === node);
  const marked = new Set(edges.length ? edges : touching.map((edge) => edge.id));
  for (const row of table.rows) row.classList.toggle("chosen", marked.has(Number(row.dataset.edge)));
  const first = table.querySelector(".chosen");
  if (first && !table.matches(":hover")) table.closest(".scroll").scrollTop = first.offsetTop - 60;
});
view.render(JSON.parse(document.querySelector("#picture").textContent), "report");
table.onclick = ({ target }) => view.choose({ edges: [Number(target.closest("tr").dataset.edge)], node: null });
