// A range of dates over the log's activity. Its ends snap to the marks, and Play slides it along.
// A window is { start, stop } in periods; `from` and `to` are places in the list of bounds.
const ANSWER_MILLISECONDS = 20000;
const FRAME_MILLISECONDS = 650;
const GRIP_PIXELS = 10;
const WINDOWS_IN_A_PLAY = 5; // where the whole log is chosen, Play takes this part of it

const MARKUP = `<div class="top">
    <button class="play" title="Slide these dates through the log"></button>
    <output></output>
    <span class="presets"></span>
  </div>
  <div class="track">
    <svg preserveAspectRatio="none" aria-hidden="true"><path class="bars"/><path class="marks"/></svg>
    <div class="veil before"></div><div class="veil after"></div><div class="window"></div>
    <div class="end" role="slider" tabindex="0" aria-label="First date"></div>
    <div class="end" role="slider" tabindex="0" aria-label="Last date"></div>
  </div>`;

const same = (a, b) => a.start === b.start && a.stop === b.stop;
const within = (value, low, high) => Math.min(Math.max(value, low), high);

class DateRange {
  constructor(parent) {
    this.root = Object.assign(document.createElement("div"), { className: "dates", innerHTML: MARKUP });
    parent.append(this.root);
    this.part = (selector) => this.root.querySelector(selector);
    this.ends = [...this.root.querySelectorAll(".end")];
    this.part(".play").onclick = () => (this.isPlaying ? this.pause() : this.play());
    const track = this.part(".track");
    track.onpointerdown = (event) => this.press(event);
    track.onpointermove = (event) => (this.drag ? this.drag(this.periodAt(event)) : (track.dataset.grips = this.gripAt(event)));
    track.onlostpointercapture = () => {
      this.drag = null;
      this.catchUp();
    };
    this.ends.forEach((end, side) => (end.onkeydown = (event) => this.key(event, side)));
  }

  // The page has been drawn for `data.window`, in answer to the move `data.answered`.
  update(data, send) {
    if (data.log !== this.data?.log || data.isLocked) this.letGo();
    const isAnswer = this.awaited?.id === data.answered;
    // Undo, or a date typed in the sidebar, takes over from whatever was going on here.
    const expected = isAnswer ? this.awaited.window : !this.awaited && this.data?.window;
    const isFromElsewhere = expected && !same(data.window, expected);
    if (isFromElsewhere) this.letGo();
    if (isAnswer) this.awaited = null;
    Object.assign(this, { data, send, last: data.bounds.length - 1 });
    this.drawLog();
    this.catchUp();
  }

  letGo() {
    Object.assign(this, { isPlaying: false, awaited: null, wanted: null, drag: null });
  }

  get window() {
    return this.wanted ?? this.data.window;
  }

  get places() {
    return [this.nearest(this.window.start), this.nearest(this.window.stop)];
  }

  nearest(period) {
    const distances = this.data.bounds.map((bound) => Math.abs(bound - period));
    return distances.indexOf(Math.min(...distances));
  }

  isLongEnough(from, to) {
    return this.data.bounds[to] - this.data.bounds[from] >= this.data.shortest;
  }

  // Each drag, press of a key or play-through is one gesture, and one step for Undo.
  begin() {
    this.isPlaying = false;
    this.gesture = String(Math.random());
  }

  move(from, to) {
    if (!this.isLongEnough(from, to)) return;
    this.wanted = { start: this.data.bounds[from], stop: this.data.bounds[to] };
    this.catchUp();
  }

  // One move is on its way at a time. A second would make the app drop the first half-drawn.
  catchUp() {
    clearTimeout(this.timer);
    if (this.awaited && Date.now() >= this.sentAt + ANSWER_MILLISECONDS) this.letGo();
    if (!this.awaited && !this.drag && this.wanted && same(this.wanted, this.data.window)) this.wanted = null;
    if (!this.awaited && this.wanted && !same(this.wanted, this.data.window)) {
      Object.assign(this, { awaited: { id: String(Math.random()), window: this.wanted }, sentAt: Date.now() });
      this.send({ ...this.wanted, id: this.awaited.id, gesture: this.gesture, log: this.data.log });
    }
    const waited = Date.now() - (this.sentAt ?? 0);
    if (this.awaited) this.timer = setTimeout(() => this.catchUp(), ANSWER_MILLISECONDS - waited);
    else if (this.isPlaying) this.timer = setTimeout(() => this.advance(), FRAME_MILLISECONDS - waited);
    this.drawWindow();
  }

  play() {
    this.begin();
    const [from, to] = this.places;
    let pieces = to - from < this.last ? to - from : Math.max(Math.round(this.last / WINDOWS_IN_A_PLAY), 1);
    while (pieces < this.last && !this.isLongEnough(0, pieces)) pieces += 1;
    this.isPlaying = true;
    if (to < this.last) this.advance();
    else this.move(0, pieces);
  }

  advance() {
    const [from, to] = this.places;
    if (to < this.last && this.isLongEnough(from + 1, to + 1)) this.move(from + 1, to + 1);
    else this.pause();
  }

  pause() {
    this.isPlaying = false;
    this.catchUp();
  }

  periodAt({ clientX }) {
    const { left, width } = this.part(".track").getBoundingClientRect();
    return ((clientX - left) / width) * this.data.bounds[this.last];
  }

  // What a press here would take hold of: an end, the whole window, or nothing, to draw a new one.
  gripAt(event) {
    const { start, stop } = this.window;
    const [period, length] = [this.periodAt(event), this.data.bounds[this.last]];
    const [toStart, toStop] = [Math.abs(period - start), Math.abs(period - stop)];
    const reach = Math.min((GRIP_PIXELS * length) / this.part(".track").clientWidth, period > start && period < stop ? (stop - start) / 4 : Infinity);
    if (Math.min(toStart, toStop) <= reach) return toStart < toStop ? "start" : "stop";
    return period > start && period < stop && stop - start < length ? "window" : "nothing";
  }

  press(event) {
    if (this.data.isLocked || event.button) return;
    this.begin();
    const [[from, to], pressed, grip] = [this.places, this.periodAt(event), this.gripAt(event)];
    const slide = (period) => {
      const first = within(this.nearest(this.data.bounds[from] + period - pressed), 0, this.last - (to - from));
      this.move(first, first + to - from);
    };
    const anchor = { start: to, stop: from }[grip] ?? this.nearest(pressed);
    const stretch = (period) => this.move(...[anchor, this.nearest(period)].sort((a, b) => a - b));
    this.drag = grip === "window" ? slide : stretch;
    event.currentTarget.setPointerCapture(event.pointerId);
    this.catchUp();
  }

  // The arrows move one end, or with Shift the whole window.
  key(event, side) {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -this.last, End: this.last }[event.key];
    if (!step || this.data.isLocked) return;
    event.preventDefault();
    if (!event.repeat) this.begin();
    const [from, to] = this.places;
    const slid = within(step, -from, this.last - to);
    if (event.shiftKey) this.move(from + slid, to + slid);
    else if (side) this.move(from, within(to + step, from + 1, this.last));
    else this.move(within(from + step, 0, to - 1), to);
  }

  drawLog() {
    const { bars, bounds, presets, isLocked, hint } = this.data;
    this.part("svg").setAttribute("viewBox", `0 0 ${bars.length} 1`);
    this.part(".bars").setAttribute("d", `M0 1${bars.map((bar, at) => `V${1 - bar}H${at + 1}`).join("")}V1z`);
    this.part(".marks").setAttribute("d", bounds.slice(1, -1).map((bound) => `M${(bars.length * bound) / bounds[this.last]} 0v1`).join(""));
    this.part(".track").title = hint;
    this.root.classList.toggle("locked", isLocked);
    if (JSON.stringify(presets) === JSON.stringify(this.presets)) return; // a button keeps the focus
    this.presets = presets;
    const choose = ({ start, stop }) => {
      this.begin();
      this.move(this.nearest(start), this.nearest(stop));
    };
    const button = (preset) => Object.assign(document.createElement("button"), { textContent: preset.title, onclick: () => choose(preset) });
    this.part(".presets").replaceChildren(...presets.map(button));
  }

  drawWindow() {
    const { bounds, firsts, lasts, isLocked, words } = this.data;
    const [{ start, stop }, [from, to]] = [this.window, this.places];
    this.root.style.setProperty("--start", `${(100 * start) / bounds[this.last]}%`);
    this.root.style.setProperty("--stop", `${(100 * stop) / bounds[this.last]}%`);
    const texts = [firsts[Math.min(from, this.last - 1)], lasts[Math.max(to - 1, 0)]];
    this.part("output").textContent = same(this.window, this.data.window) ? words : [...new Set(texts)].join(" to ");
    this.ends.forEach((end, side) => {
      Object.assign(end, { ariaValueMin: 0, ariaValueMax: this.last, ariaValueNow: side ? to : from, ariaValueText: texts[side], ariaDisabled: isLocked });
    });
    Object.assign(this.part(".play"), { textContent: this.isPlaying ? "Pause" : "Play", disabled: isLocked || this.last < 2 });
    [...this.part(".presets").children].forEach((button, at) => Object.assign(button, { disabled: isLocked, ariaPressed: same(this.presets[at], this.window) }));
  }
}

const controls = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  if (!controls.has(parentElement)) controls.set(parentElement, new DateRange(parentElement));
  const control = controls.get(parentElement);
  control.update(data, (move) => setTriggerValue("moved", move));
  return () => {
    clearTimeout(control.timer);
    control.root.remove();
    controls.delete(parentElement);
  };
}
