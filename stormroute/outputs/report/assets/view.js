// The part of the plane that is on screen, and the gestures that move it.

function boxAround(points) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const [x, y] of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
  }
  return box;
}

class View {
  constructor(canvas, { moved, clicked }) {
    Object.assign(this, { canvas, moved, zoom: 1, x: 0, y: 0, version: 0 });
    const fingers = new Map();
    let dragged = 0;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      if (!fingers.size) dragged = 0;
      fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
    };
    canvas.onpointermove = ({ pointerId, offsetX, offsetY }) => {
      if (!fingers.has(pointerId)) return;
      const [x, y] = fingers.get(pointerId);
      const other = [...fingers].find(([id]) => id !== pointerId)?.[1];
      fingers.set(pointerId, [offsetX, offsetY]);
      dragged += Math.hypot(offsetX - x, offsetY - y);
      if (other) {
        const apart = (px, py) => Math.hypot(px - other[0], py - other[1]) || 1;
        this.zoomBy(apart(offsetX, offsetY) / apart(x, y), other);
      } else {
        this.centre(this.x - (offsetX - x) / this.scale, this.y + (offsetY - y) / this.scale);
      }
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
    canvas.onclick = (event) => dragged < 5 && clicked([event.offsetX, event.offsetY]);
    canvas.onwheel = (event) => {
      // With the whole town in view, the wheel scrolls down to the charts.
      if (this.zoom === 1 && event.deltaY > 0) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomBy(Math.exp(-pixels / 400), [event.offsetX, event.offsetY]);
    };
  }

  frame(roads) {
    const box = boxAround(roads.flatMap((road) => road.points));
    const same = JSON.stringify(box) === JSON.stringify(this.box);
    this.box = box;
    this.measure();
    if (!same) this.fit();
  }

  measure() {
    const { left, right, bottom, top } = this.box;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const span = Math.max((right - left) / (this.width - 48), (top - bottom) / (this.height - 48));
    this.fitted = span > 0 ? 1 / span : 1;
    this.centre(this.x, this.y);
  }

  get scale() {
    return this.fitted * this.zoom;
  }

  fit() {
    this.zoom = 1;
    this.centre((this.box.left + this.box.right) / 2, (this.box.bottom + this.box.top) / 2);
  }

  centre(x, y) {
    this.x = Math.max(this.box.left, Math.min(this.box.right, x));
    this.y = Math.max(this.box.bottom, Math.min(this.box.top, y));
    this.version++;
    this.canvas.classList.toggle("zoomed", this.zoom > 1);
    this.moved();
  }

  zoomBy(factor, about = [this.width / 2, this.height / 2]) {
    const zoom = Math.max(1, Math.min(500, this.zoom * factor));
    const [dx, dy] = [about[0] - this.width / 2, this.height / 2 - about[1]];
    const change = 1 / this.scale - 1 / (this.fitted * zoom);
    this.zoom = zoom;
    this.centre(this.x + dx * change, this.y + dy * change);
  }

  onScreen([x, y]) {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }
}
