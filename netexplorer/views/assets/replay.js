// The time slider. The last step, one past the dated frames, adds the edges that have no date.

const REPLAY_SECONDS = 10;

class Replay {
  constructor(onFrame) {
    this.onFrame = onFrame;
    this.root = element("div", "replay");
    this.button = element("button", "", "Play");
    this.button.title = "Watch the network grow, edge by edge, as each is confirmed";
    this.slider = Object.assign(element("input"), { type: "range", min: 0, ariaLabel: "Time" });
    this.readout = element("span", "readout");
    this.fades = Object.assign(element("input"), { type: "checkbox", onchange: () => this.go(this.frame) });
    this.fading = element("label");
    this.fading.append(this.fades, "Fade quiet ties");
    this.root.append(this.button, this.slider, this.fading, this.readout);
    this.button.onclick = () => (this.timer ? this.pause() : this.play());
    this.slider.oninput = () => {
      this.pause();
      this.go(this.slider.valueAsNumber);
    };
  }

  // `fadingRule` comes with edges that list the frames in which they are `silent`.
  load({ frames, fadingRule }, edges) {
    this.pause();
    Object.assign(this, { frames, edges, frame: frames?.length });
    Object.assign(this.fading, { hidden: !fadingRule, title: fadingRule ?? "" });
    this.root.hidden = !frames?.length;
    if (this.root.hidden) return;
    this.slider.max = frames.length;
    this.show();
  }

  hasReached(edge) {
    return !(edge.frame > this.frame);
  }

  faded() {
    if (!this.frames || !this.fades.checked) return [];
    const now = Math.min(this.frame, this.frames.length - 1);
    return this.edges.filter((edge) => this.hasReached(edge) && edge.silent?.some(([from, to]) => from <= now && now < to));
  }

  show() {
    this.slider.value = this.frame;
    const undated = this.edges.filter((edge) => edge.dashes && edge.frame === this.frames.length).length;
    const isOver = this.frame === this.frames.length;
    const facts = [counted(this.edges.filter((edge) => this.hasReached(edge)).length, "edge")];
    if (this.fades.checked) facts.push(`${this.faded().length.toLocaleString("en")} quiet`);
    else if (isOver && undated) facts.push(`${undated.toLocaleString("en")} without a date`);
    this.readout.textContent = `${isOver ? "End" : this.frames[this.frame]}: ${facts.join(", ")}`;
  }

  go(frame) {
    this.frame = frame;
    this.show();
    this.onFrame();
  }

  play() {
    const last = this.frames.length;
    const from = this.slider.valueAsNumber >= last ? 0 : this.slider.valueAsNumber;
    const perMillisecond = Math.max(last / REPLAY_SECONDS, 2) / 1000;
    const began = performance.now();
    this.button.textContent = "Pause";
    this.go(from);
    this.timer = setInterval(() => {
      const frame = Math.min(last, from + Math.floor((performance.now() - began) * perMillisecond));
      this.go(frame);
      if (frame === last) this.pause();
    }, 60);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.button.textContent = "Play";
  }
}
