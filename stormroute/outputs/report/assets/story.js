// The panel beside the map: the trucks, what a search finds, or one story.

const MOST_FOUND = 60;

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

class Panel {
  constructor(scene, { weather, choose, seek }) {
    Object.assign(this, { scene, weather, choose, seek });
  }

  /** `lights` are elements with a class, and when they should have it. */
  fill(children, lights = []) {
    byId("story").replaceChildren(...children);
    byId("story").scrollTop = 0;
    this.lights = lights;
  }

  update(time) {
    for (const [node, name, on] of this.lights) node.classList.toggle(name, on(time));
  }

  showTrucks() {
    const lights = this.scene.trucks.map((truck) => [
      element("button", { onclick: () => this.choose(truck) }, truck.name),
      "out",
      (time) => this.scene.locate(truck, time) !== null,
    ]);
    const { noun } = this.scene;
    const hint = lights.length
      ? `Click a ${noun} or a street for its story. A solid arrow is at work, and a hollow one is passing through.`
      : `No ${noun} goes out. Click a street for its story.`;
    const className = this.scene.trucks.some((truck) => truck.type) ? "choices wide" : "choices";
    const buttons = element("div", { className }, ...lights.map(([button]) => button));
    this.fill([element("h3", {}, `${capitalised(noun)}s`), element("p", {}, hint), buttons], lights);
  }

  showFound(query) {
    const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const { trucks, markers, roads } = this.scene;
    const wanted = plain(query);
    const found = [...trucks, ...markers, ...roads].filter(
      (thing) => thing.id === query || plain(thing.name).includes(wanted),
    );
    const lines = found.slice(0, MOST_FOUND).map((thing) =>
      this.line(thing.id ?? "", thing.name, () => this.choose(thing, true)),
    );
    const count = found.length > MOST_FOUND ? `The first ${MOST_FOUND} of ${found.length}` : `${found.length} found`;
    this.fill([element("p", {}, count), ...lines]);
  }

  showStory(thing) {
    const facts = Object.entries({ ...(thing.id && { Id: thing.id }), ...thing.story.facts });
    const cells = facts.flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, value)]);
    const forecasts = this.weather?.linesOf(thing.index) ?? [];
    const events = [...forecasts, ...(thing.story.lines ?? []), ...this.movements(thing)].sort((a, b) => a[0] - b[0]);
    const lights = events.map(([when, text]) => [
      this.line(this.scene.clockAt(when, true), text, () => this.seek(when)),
      "ahead",
      (time) => time < when,
    ]);
    const close = element("button", { className: "close", ariaLabel: "Close", onclick: () => this.choose() }, "×");
    const head = [close, element("h3", {}, thing.name), element("dl", {}, ...cells)];
    this.fill([...head, ...lights.map(([line]) => line)], lights);
  }

  /** A truck's steps, with one line for a run along one street; or who drove along a street. */
  movements(thing) {
    if (thing.steps) {
      const lines = thing.steps.map(({ start, action, road }) => [
        start,
        `${capitalised(action)} ${road.name}`,
      ]);
      return lines.filter(([, text], index) => text !== lines[index - 1]?.[1]);
    }
    return this.scene.trucks.flatMap((truck) =>
      truck.steps
        .filter((step) => step.road === thing && !step.working)
        .map((step) => [step.start, `${truck.name} passes through`]),
    );
  }

  line(aside, text, onclick) {
    return element("button", { className: "line", onclick }, element("time", {}, aside), element("span", {}, text));
  }
}
