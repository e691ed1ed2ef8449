// Three canvases: real weather, the streets, repainted only where they change, and all that moves.

const colour = paletteOf(document.querySelector(".replay"));

class Painter {
  constructor(scene, view, weather) {
    Object.assign(this, { scene, view, weather, states: [], version: -1 });
    [this.ground, this.below, this.above] = ["weather", "streets", "traffic"].map((id) => byId(id).getContext("2d"));
    const lengths = scene.roads.map((road) => road.lengths.at(-1)).sort((a, b) => a - b);
    this.typicalLength = lengths[lengths.length >> 1];
  }

  paint(time, chosen) {
    const moved = this.version !== this.view.version;
    if (moved) this.project();
    this.paintStreets(time, moved);
    this.weather?.paint(() => this.cleared(this.ground), time);
    const pen = this.cleared(this.above);
    for (const [text, x, y] of this.weather?.labels(time) ?? []) this.label(pen, text, x, y, "#d9ccff");
    if (chosen?.steps) this.halo(pen, chosen.steps.map((step) => step.road), `${colour("yellow")}90`);
    if (chosen?.points) this.halo(pen, [chosen], colour("yellow"));
    if (this.scene.front) this.paintFront(pen, time);
    for (const marker of this.scene.markers) this.paintMarker(pen, marker, time);
    for (const truck of this.scene.trucks) this.paintTruck(pen, truck, time, truck === chosen);
  }

  project() {
    const { view } = this;
    this.version = view.version;
    this.width = Math.max(1, Math.min(4, (this.typicalLength * view.scale) / 12));
    for (const road of this.scene.roads) {
      road.pixels = road.points.map((point) => view.onScreen(point));
      if (!road.lane) continue;
      const [[x, y], [toX, toY]] = road.pixels;
      const shift = (road.lane * this.width * 1.5) / (Math.hypot(toX - x, toY - y) || 1);
      road.pixels = road.pixels.map(([px, py]) => [px - (toY - y) * shift, py + (toX - x) * shift]);
    }
  }

  cleared(pen) {
    const [width, height] = [this.view.width, this.view.height].map((n) => Math.round(n * devicePixelRatio));
    if (pen.canvas.width !== width || pen.canvas.height !== height) Object.assign(pen.canvas, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.view.width, this.view.height);
    pen.lineCap = pen.lineJoin = "round";
    return pen;
  }

  stroke(pen, roads, strokeStyle, lineWidth) {
    Object.assign(pen, { strokeStyle, lineWidth });
    pen.beginPath();
    for (const { pixels } of roads) {
      pen.moveTo(...pixels[0]);
      for (let i = 1; i < pixels.length; i++) pen.lineTo(pixels[i][0], pixels[i][1]);
    }
    pen.stroke();
  }

  /** Hollow, so that the streets keep their own colours. */
  halo(pen, roads, style) {
    this.stroke(pen, roads, style, this.width + 5);
    pen.globalCompositeOperation = "destination-out";
    this.stroke(pen, roads, "#000", this.width + 1);
    pen.globalCompositeOperation = "source-over";
  }

  paintStreets(time, moved) {
    const { roads, states, areas } = this.scene;
    const [before, now] = [this.states, roads.map((road) => stateAt(road, time))];
    // Painting over a street leaves a fringe of its old colour, which shows only if that was bright.
    const afresh = moved || now.some((state, i) => state < before[i] || (state > before[i] && before[i] > 0));
    this.states = now;
    if (afresh) {
      const pen = this.cleared(this.below);
      pen.fillStyle = `${colour("blue")}30`;
      for (const area of areas) {
        pen.beginPath();
        for (const point of area) pen.lineTo(...this.view.onScreen(point));
        pen.fill();
      }
    }
    for (let state = -1; state < states.length; state++) {
      const due = roads.filter((_, i) => now[i] === state && (afresh || before[i] !== state));
      if (state < 0) this.stroke(this.below, due, "#2c3853", Math.max(1, this.width / 2));
      else this.stroke(this.below, due, colour(states[state].tone), this.width);
    }
  }

  paintFront(pen, time) {
    const { view, scene } = this;
    const heading = (scene.front.heading * Math.PI) / 180;
    const ahead = scene.frontAt(time) - view.x * Math.sin(heading) - view.y * Math.cos(heading);
    const reach = view.width + view.height;
    const edge = Math.max(-reach, Math.min(reach, ahead * view.scale));
    pen.save();
    pen.translate(view.width / 2, view.height / 2);
    pen.rotate(heading - Math.PI / 2);
    const cloud = pen.createLinearGradient(edge - 140, 0, edge, 0);
    cloud.addColorStop(0, "#9dbcff00");
    cloud.addColorStop(1, "#9dbcff48");
    pen.fillStyle = cloud;
    pen.fillRect(edge - 140, -reach, 140, 2 * reach);
    // The triangles of a cold front on a weather chart point the way that it goes.
    pen.fillStyle = "#b9cfff";
    pen.fillRect(edge - 0.75, -reach, 1.5, 2 * reach);
    for (let y = -reach; y < reach; y += 70) {
      pen.beginPath();
      for (const [dx, dy] of [[0, -6], [8, 0], [0, 6]]) pen.lineTo(edge + dx, y + dy);
      pen.fill();
    }
    pen.restore();
  }

  paintMarker(pen, marker, time) {
    const state = this.scene.states[stateAt(marker, time)];
    if (marker.shape === "dot" && !state) return;
    const [x, y] = this.view.onScreen(marker.point);
    pen.save();
    pen.translate(x, y);
    if (marker.shape === "diamond") pen.rotate(Math.PI / 4);
    pen.beginPath();
    pen.roundRect(-6, -6, 12, 12, ["dot", "ring"].includes(marker.shape) ? 6 : 2);
    if (marker.shape === "ring") this.outlined(pen, colour("night"), colour("pink"));
    else this.outlined(pen, colour(state?.tone ?? "pink"));
    pen.restore();
    if (marker.shape === "square") this.label(pen, marker.name, x, y);
  }

  paintTruck(pen, truck, time, chosen) {
    const place = this.scene.locate(truck, time);
    if (!place) return;
    const [x, y] = this.view.onScreen([place.x, place.y]);
    const size = chosen ? 1.5 : Math.min(1.2, 0.7 + this.width / 8);
    pen.save();
    pen.translate(x, y);
    pen.rotate(-place.angle);
    pen.scale(size, size);
    pen.beginPath();
    for (const corner of [[9, 0], [-7, 6.5], [-3.5, 0], [-7, -6.5]]) pen.lineTo(...corner);
    pen.closePath();
    if (place.working) this.outlined(pen, colour("yellow"));
    else this.outlined(pen, colour("night"), colour("yellow"));
    pen.restore();
    if (chosen || this.scene.trucks.length <= 12 || this.view.zoom > 2) this.label(pen, truck.name, x, y);
  }

  outlined(pen, fillStyle, strokeStyle = colour("night")) {
    Object.assign(pen, { fillStyle, strokeStyle, lineWidth: 3 });
    pen.stroke();
    pen.fill();
  }

  label(pen, text, x, y, fillStyle = colour("ink")) {
    Object.assign(pen, { font: "600 12px sans-serif", textAlign: "center", lineWidth: 4 });
    Object.assign(pen, { fillStyle, strokeStyle: colour("night") });
    // The label of something just inside the map's edge is moved in, so that all of it shows.
    const half = pen.measureText(text).width / 2 + 3;
    if (x >= 0 && x <= this.view.width) x = Math.max(half, Math.min(this.view.width - half, x));
    pen.strokeText(text, x, y - 13);
    pen.fillText(text, x, y - 13);
  }

  /** The truck, marker or street at a pixel, in that order of preference. */
  pick(pixel, time) {
    const { scene, view } = this;
    const away = (point) => Math.hypot(...view.onScreen(point).map((n, axis) => n - pixel[axis]));
    const nearest = (things, within, distanceTo) => {
      let found;
      for (const thing of things) {
        const distance = distanceTo(thing);
        if (distance < within) [found, within] = [thing, distance];
      }
      return found;
    };
    const shown = scene.markers.filter((marker) => marker.shape !== "dot" || stateAt(marker, time) >= 0);
    return (
      nearest(scene.trucks, 12, (truck) => {
        const place = scene.locate(truck, time);
        return place ? away([place.x, place.y]) : Infinity;
      }) ??
      nearest(shown, 9, (marker) => away(marker.point)) ??
      nearest(scene.roads, 14, (road) => distanceToLine(pixel, road.pixels))
    );
  }
}
