// Time, and the controls that tie the map, the panel and the charts together.

const SECONDS_TO_PLAY = 45;

class Player {
  constructor() {
    Object.assign(this, { time: 0, playing: false });
    this.view = new View(byId("traffic"), {
      moved: () => this.redraw(),
      clicked: (pixel) => this.choose(this.painter.pick(pixel, this.time)),
    });
    byId("run").onchange = () => this.openRun();
    byId("day").onchange = () => this.openScene();
    byId("play").onclick = () => this.play(!this.playing);
    byId("scrub").oninput = ({ target }) => this.seek((target.value / target.max) * this.scene.end);
    byId("zoom-in").onclick = () => this.view.zoomBy(1.6);
    byId("zoom-out").onclick = () => this.view.zoomBy(1 / 1.6);
    byId("zoom-fit").onclick = () => this.view.fit();
    byId("find").oninput = ({ target }) =>
      target.value.trim() ? this.panel.showFound(target.value.trim()) : this.choose();
    this.openRun();
    new ResizeObserver(() => this.view.measure()).observe(byId("map"));
  }

  openRun() {
    const index = byId("run").selectedIndex;
    const { scenes, charts, unit, clock, date } = (this.run = DATA.runs[index]);
    for (const part of document.querySelectorAll("[data-run]")) part.hidden = +part.dataset.run !== index;
    byId("day").replaceChildren(...scenes.map((scene) => element("option", {}, scene.day ?? "")));
    byId("day").parentElement.hidden = scenes.length < 2;
    this.moveCursors = showCharts(byId("charts"), charts, { unit, clock, date, seek: (time) => this.seek(time) });
    this.openScene();
  }

  openScene() {
    const seconds = this.time * (this.scene?.unit ?? 1);
    this.scene = new Scene(this.run, this.run.scenes[byId("day").selectedIndex]);
    this.weather = this.scene.weather && new WeatherLayer(this.scene, this.view);
    byId("weather").hidden = byId("bulletin").hidden = !this.weather;
    this.painter = new Painter(this.scene, this.view, this.weather);
    this.panel = new Panel(this.scene, { weather: this.weather, choose: this.choose.bind(this), seek: this.seek.bind(this) });
    const keys = this.scene.states.map(({ label, tone }) => [label, { style: `background: ${colour(tone)}` }]);
    const { noun } = this.scene;
    keys.push([`${noun}s out`, { className: "truck" }]);
    byId("find").placeholder = byId("find").ariaLabel = `Find a street or a ${noun}`;
    byId("traffic").ariaLabel = `A map of the streets and ${noun}s`;
    this.counts = keys.map(() => element("b", {}));
    byId("legend").replaceChildren(
      ...keys.map(([label, look], i) => element("li", {}, element("i", look), label, this.counts[i])),
      ...(this.weather?.keys() ?? []),
    );
    this.view.frame(this.scene.roads);
    this.choose();
    this.seek(seconds / this.scene.unit);
  }

  choose(thing, goThere = false) {
    this.chosen = thing;
    if (thing) this.panel.showStory(thing);
    else this.panel.showTrucks();
    const point = thing?.point ?? thing?.points?.[0];
    if (goThere && point) {
      this.view.zoom = Math.max(this.view.zoom, 40 / (this.painter.typicalLength * this.view.fitted || 40));
      this.view.centre(...point);
    }
    this.redraw();
  }

  seek(time) {
    this.time = Math.max(0, Math.min(this.scene.end, time));
    this.redraw();
  }

  play(playing) {
    if (playing && this.time >= this.scene.end) this.time = 0;
    Object.assign(this, { playing, lastFrame: undefined });
    byId("play").textContent = playing ? "Pause" : "Play";
    this.redraw();
  }

  redraw() {
    this.pending ||= requestAnimationFrame((now) => {
      this.pending = 0;
      if (this.playing) this.advance(now);
      this.draw();
    });
  }

  advance(now) {
    // A hidden tab gets no frames, and should not skip the night when it comes back.
    const elapsed = Math.min((now - (this.lastFrame ?? now)) / 1000, 0.5);
    this.lastFrame = now;
    this.seek(this.time + (elapsed * byId("speed").value * this.scene.end) / SECONDS_TO_PLAY);
    if (this.time >= this.scene.end) this.play(false);
  }

  draw() {
    const { scene, time } = this;
    this.painter.paint(time, this.chosen);
    this.panel.update(time);
    this.moveCursors(time);
    if (this.weather) byId("bulletin").textContent = this.weather.bulletin(time);
    const tally = scene.states.map(() => 0);
    for (const state of [...this.painter.states, ...scene.markers.map((marker) => stateAt(marker, time))]) {
      if (state >= 0) tally[state]++;
    }
    tally.push(scene.trucks.filter((truck) => scene.locate(truck, time)).length);
    tally.forEach((count, index) => (this.counts[index].textContent = count.toLocaleString("en")));
    byId("clock").textContent = byId("scrub").ariaValueText = scene.clockAt(time);
    byId("scrub").value = (time / scene.end) * byId("scrub").max;
  }
}
