// The viewer's buttons, beside the search.

class Toolbar {
  constructor(view) {
    this.view = view;
    this.root = element("div", "toolbar");
    this.search = new Search(view);
    const button = (text, title, onclick) => Object.assign(element("button", "", text), { title, onclick });
    this.fold = button("", "Show each group as one node, or show everyone", () => view.foldAll(!view.folded.size));
    const fullScreen = button("Full screen", "Only the picture. Esc comes back", () => {
      if (document.fullscreenElement) document.exitFullscreen();
      else view.root.requestFullscreen();
    });
    fullScreen.hidden = !document.fullscreenEnabled;
    view.root.onfullscreenchange = () => (fullScreen.textContent = document.fullscreenElement ? "Leave full screen" : "Full screen");
    this.root.append(
      this.search.root,
      this.fold,
      button("+", "Zoom in", () => view.zoom(1.4)),
      button("−", "Zoom out", () => view.zoom(1 / 1.4)),
      button("Fit", "Show the whole network", () => view.look(null)),
      button("Save PNG", "Save the picture", () => savePicture(view)),
      fullScreen,
    );
  }
}
