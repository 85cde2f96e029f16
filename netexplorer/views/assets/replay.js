// The time slider. The last step, one past the dated frames, adds the edges that never stopped.

const REPLAY_SECONDS = 10;

class Replay {
  constructor(onFrame) {
    this.onFrame = onFrame;
    this.root = element("div", "replay");
    this.button = element("button", "", "Play");
    this.button.title = "Watch the network grow, edge by edge, by stopping time";
    this.slider = Object.assign(element("input"), { type: "range", min: 0, ariaLabel: "Time" });
    this.readout = element("span", "readout");
    this.root.append(this.button, this.slider, this.readout);
    this.button.onclick = () => (this.timer ? this.pause() : this.play());
    this.slider.oninput = () => {
      this.pause();
      this.go(this.slider.valueAsNumber);
    };
  }

  load(frames, edges) {
    this.pause();
    this.root.hidden = !frames || !edges.length;
    if (this.root.hidden) return;
    Object.assign(this, { frames, edges });
    this.slider.max = frames.length;
    this.go(frames.length);
  }

  go(frame) {
    this.slider.value = frame;
    const shown = this.edges.filter((edge) => edge.frame <= frame).length;
    const never = this.edges.filter((edge) => edge.frame === this.frames.length).length;
    const count = `${shown.toLocaleString("en")} ${shown === 1 ? "edge" : "edges"}`;
    const end = never ? `End: ${count}, ${never.toLocaleString("en")} never stopped` : `End: ${count}`;
    this.readout.textContent = frame < this.frames.length ? `${this.frames[frame]}: ${count}` : end;
    this.onFrame(frame);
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
