// Real weather on the replay's map: each point's cell, shaded by its chance until the weather comes.

const CHANCE_STEPS = 10;
const LABEL_ROOM = [150, 84];

/** The part of a polygon that is nearer to one point than to another. */
function nearerPart(corners, [x, y], [otherX, otherY]) {
  const [dx, dy] = [otherX - x, otherY - y];
  const beyond = corners.map(([cx, cy]) => (cx - x - dx / 2) * dx + (cy - y - dy / 2) * dy);
  return corners.flatMap((corner, i) => {
    const next = (i + 1) % corners.length;
    const kept = beyond[i] <= 0 ? [corner] : [];
    if (beyond[i] * beyond[next] >= 0) return kept;
    const part = beyond[i] / (beyond[i] - beyond[next]);
    return [...kept, corner.map((value, axis) => value + part * (corners[next][axis] - value))];
  });
}

/** For each point, the part of its box that is nearest to it. */
function cellsOf(points, boxes) {
  return points.map((point, index) => {
    const squareTo = ([x, y]) => (x - point[0]) ** 2 + (y - point[1]) ** 2;
    let corners = boxes[index];
    let reach = 4 * Math.max(...corners.map(squareTo));
    for (const other of points) {
      // A point more than twice as far as every corner cannot cut the cell.
      if (other === point || squareTo(other) >= reach) continue;
      corners = nearerPart(corners, point, other);
      reach = 4 * Math.max(0, ...corners.map(squareTo));
    }
    return corners;
  });
}

class WeatherLayer {
  constructor(scene, view) {
    Object.assign(this, scene.weather, { scene, view });
    this.arrivals = this.came.filter((onset) => onset !== null).sort((a, b) => a - b);
    const own = this.points.map(() => []);
    this.roads.forEach((point, road) => own[point]?.push(...scene.roads[road].points));
    this.middles = own.map((points) => [0, 1].map((axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length));
    // A cell ends near its own streets, since the points that no street takes are left out.
    const town = boxAround(own.flat());
    const size = Math.max(town.right - town.left, town.top - town.bottom) || 1;
    const [near, edge] = [size / Math.sqrt(own.length), size / 25];
    const boxes = own.map(boxAround).map((box) => {
      const [left, bottom] = ["left", "bottom"].map((side) => Math.max(box[side] - near, town[side] - edge));
      const [right, top] = ["right", "top"].map((side) => Math.min(box[side] + near, town[side] + edge));
      return [[left, bottom], [right, bottom], [right, top], [left, top]];
    });
    this.cells = cellsOf(this.points, boxes);
  }

  issueAt(time) {
    return this.issues[Math.max(0, lastBy(this.issues, time, (issue) => issue.time))];
  }

  hasCome(point, time) {
    return (this.came[point] ?? Infinity) <= time;
  }

  /** It is painted again only when the view moves, a forecast is issued or the weather comes. */
  paint(cleared, time) {
    const issue = this.issueAt(time);
    const key = [this.view.version, issue.time, lastBy(this.arrivals, time, (onset) => onset)].join();
    if (key === this.painted) return;
    this.painted = key;
    const shades = new Map();
    this.cells.forEach((corners, point) => {
      const step = Math.ceil((issue.chances[point] * CHANCE_STEPS) / 100);
      const alpha = Math.round((step / CHANCE_STEPS) * 0x60).toString(16).padStart(2, "0");
      const shade = this.hasCome(point, time) ? colour("came") : colour("forecast") + alpha;
      if (!shades.has(shade)) shades.set(shade, new Path2D());
      const path = shades.get(shade);
      corners.forEach((corner, i) => path[i ? "lineTo" : "moveTo"](...this.view.onScreen(corner)));
    });
    const pen = cleared();
    for (const [shade, path] of shades) {
      pen.fillStyle = shade;
      pen.fill(path);
    }
  }

  /** The chance and the expected onset, for as many points as have room. */
  labels(time) {
    if (this.labelled !== this.view.version) {
      this.labelled = this.view.version;
      this.spots = [];
      const markers = this.scene.markers.map((marker) => this.view.onScreen(marker.point));
      this.middles.forEach((middle, point) => {
        let [x, y] = this.view.onScreen(middle);
        const hidden = markers.find(([atX, atY]) => Math.abs(atX - x) < LABEL_ROOM[0] / 2 && Math.abs(atY - y) < 38);
        if (hidden) y = hidden[1] + 38;
        const inside = x > 0 && y > 30 && x < this.view.width && y < this.view.height;
        const near = ([, atX, atY]) => Math.abs(atX - x) < LABEL_ROOM[0] && Math.abs(atY - y) < LABEL_ROOM[1];
        if (inside && !this.spots.some(near)) this.spots.push([point, x, y]);
      });
    }
    const { chances, onsets } = this.issueAt(time);
    return this.spots
      .filter(([point]) => onsets[point] !== null && !this.hasCome(point, time))
      .map(([point, x, y]) => [`${chances[point]}% · ${this.due(onsets[point], time)}`, x, y]);
  }

  /** An onset that has passed with nothing observed is overdue. */
  due(onset, time) {
    return onset < time && this.came.length ? "overdue" : this.scene.minuteAt(onset);
  }

  /** What is known at a time, in a sentence or two. */
  bulletin(time) {
    const { time: issued, chances, onsets } = this.issueAt(time);
    const streets = this.roads.filter((point) => point >= 0);
    const waiting = streets.filter((point) => !this.hasCome(point, time));
    const likely = waiting.filter((point) => onsets[point] !== null);
    const reached = (streets.length - waiting.length).toLocaleString("en");
    const stoodIn = this.observed ? "" : ", by the latest forecasts";
    const come = waiting.length < streets.length && `The ${this.noun} has reached ${reached} of ${streets.length.toLocaleString("en")} streets${stoodIn}.`;
    if (!waiting.length) return come || "";
    const range = (values, text) => {
      const ends = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
      return [...new Set(ends.map(text))].join(" to ");
    };
    const forecast = likely.length
      ? `${range(waiting.map((point) => chances[point]), (chance) => `${chance}%`)} chance of ${this.noun}, ` +
        `expected ${range(likely.map((point) => onsets[point]), (onset) => this.scene.minuteAt(onset))}`
      : `no ${come ? "more " : ""}${this.noun}`;
    return [`Forecast of ${this.scene.minuteAt(issued)}: ${forecast}.`, come].filter(Boolean).join(" ");
  }

  /** The lines of a street's story: each forecast for it, until the weather comes. */
  linesOf(road) {
    const point = this.roads[road] ?? -1;
    if (point < 0) return [];
    return this.issues
      .filter(({ time }) => !time || !this.hasCome(point, time))
      .map(({ time, chances, onsets }) => [
        time,
        onsets[point] === null
          ? `Forecast: no ${this.noun}`
          : `Forecast: ${chances[point]}% chance of ${this.noun}, at about ${this.scene.minuteAt(onsets[point])}`,
      ]);
  }

  keys() {
    const shades = [`linear-gradient(90deg, ${colour("forecast")}20, ${colour("forecast")}90)`, colour("came")];
    const labels = [`chance of ${this.noun}`, `${this.noun} has come`].slice(0, this.came.length ? 2 : 1);
    return labels.map((label, i) => element("li", {}, element("i", { className: "shade", style: `background: ${shades[i]}` }), label));
  }
}
