// What is where at a time. It draws nothing.

const SHORT_NIGHT = 1800; // Seconds. Its times are told to the second.

/** The index of the last item whose time has come, or -1. */
function lastBy(items, time, timeOf = (item) => item[0]) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function stateAt({ story: { changes = [] } }, time) {
  return changes[lastBy(changes, time)]?.[1] ?? -1;
}

/** The point a share of the way along a road, and the road's direction there. */
function pointAlong(road, share) {
  const { points, lengths } = road;
  if (points.length < 2) return { x: points[0][0], y: points[0][1], angle: 0 };
  const distance = share * lengths.at(-1);
  const piece = Math.min(lastBy(lengths, distance, (length) => length), points.length - 2);
  const [[x, y], [toX, toY]] = [points[piece], points[piece + 1]];
  const part = (distance - lengths[piece]) / (lengths[piece + 1] - lengths[piece] || 1);
  return { x: x + part * (toX - x), y: y + part * (toY - y), angle: Math.atan2(toY - y, toX - x) };
}

function distanceToLine([x, y], points) {
  let nearest = Infinity;
  for (let i = 1; i < points.length; i++) {
    const [fromX, fromY] = points[i - 1];
    const [dx, dy] = [points[i][0] - fromX, points[i][1] - fromY];
    const along = ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1);
    const part = Math.max(0, Math.min(1, along));
    nearest = Math.min(nearest, Math.hypot(fromX + part * dx - x, fromY + part * dy - y));
  }
  return nearest;
}

class Scene {
  constructor(run, scene) {
    Object.assign(this, scene, { unit: run.unit, clock: run.clock, date: run.date });
    this.roads = DATA.towns[run.town].map(([id, name, points], index) => {
      const lengths = [0];
      for (let i = 1; i < points.length; i++) {
        const [dx, dy] = [points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]];
        lengths.push(lengths[i - 1] + Math.hypot(dx, dy));
      }
      return { id, index, name: name || `Street ${id}`, points, lengths, story: scene.stories[index] ?? {} };
    });
    this.trucks = scene.trucks.map((truck) => ({
      ...truck,
      steps: truck.steps.map(([road, backwards, start, end, action, working]) => ({
        road: this.roads[road], backwards, start, end, action, working,
      })),
    }));
    this.markPairs();
  }

  /** Streets between the same two points would hide each other, so each gets a lane. */
  markPairs() {
    const bundles = new Map();
    for (const road of this.roads.filter((each) => each.points.length === 2)) {
      const key = road.points.map(String).sort().join(" ");
      bundles.set(key, [...(bundles.get(key) ?? []), road]);
    }
    for (const bundle of bundles.values()) {
      bundle.forEach((road, index) => {
        const sign = String(road.points[0]) === String(bundle[0].points[0]) ? 1 : -1;
        road.lane = sign * ((bundle.length - 1) / 2 - index);
      });
    }
  }

  /** Where a truck is, or null while it is at the depot. */
  locate(truck, time) {
    const step = truck.steps[lastBy(truck.steps, time, (each) => each.start)];
    if (!step || time >= truck.steps.at(-1).end) return null;
    const share = time >= step.end ? 1 : (time - step.start) / (step.end - step.start);
    const place = pointAlong(step.road, step.backwards ? 1 - share : share);
    if (step.backwards) place.angle += Math.PI;
    return { ...place, working: step.working && share < 1 };
  }

  clockAt(time, brief = false) {
    return clockText(this.clock + time * this.unit, { date: this.date, brief });
  }

  minuteAt(time) {
    const withSeconds = this.end * this.unit < SHORT_NIGHT;
    return clockText(this.clock + time * this.unit + (withSeconds ? 0 : 30), { date: this.date, brief: true, withSeconds });
  }

  frontAt(time) {
    const [since, position, speed] = this.front.pieces[lastBy(this.front.pieces, time)];
    return position + speed * (time - since);
  }
}
