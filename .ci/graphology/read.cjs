// Prints, as JSON, the GEXF on standard input as Gephi Lite's parser reads it.
const Graph = require("graphology");
const { parse } = require("graphology-gexf");

const graph = parse(Graph, require("node:fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(graph.export()));
