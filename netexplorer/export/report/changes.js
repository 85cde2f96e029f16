// A chosen tie's figures, as its tooltip has them.

linkViews((id, drawn) => {
  const [name, ...facts] = drawn.edges.find((edge) => edge.id === id)?.title.split("\n") ?? [];
  if (name !== undefined) return [element("h3", "", name), ...facts.map((fact) => element("p", "", fact))];
  return [element("p", "aside", id === undefined ? "Click a tie, or its row, to see its figures." : "This tie is not drawn.")];
});
