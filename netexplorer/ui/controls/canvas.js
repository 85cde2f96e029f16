
// Mounts the viewer. The selection comes and goes through selection.js, so that a click does not
// send the picture again.
const views = new WeakMap();

export default function ({ data, parentElement }) {
  const link = (globalThis.netexplorerLink ??= {});
  if (!views.has(parentElement)) {
    views.set(parentElement, new NetworkView(parentElement, (chosen) => link.send?.("chosen", chosen), (moved) => link.send?.("moved", moved)));
  }
  const view = (link.view = views.get(parentElement));
  view.render(data.picture, data.place, data.dragged);
  if (link.selection?.place === data.place) view.select(link.selection);
  return () => {
    views.delete(parentElement);
    if (link.view === view) link.view = null; // its picture has names that may be hidden next
    view.destroy();
    view.root.remove();
  };
}
