// What every page needs: its colours, its clock and a way to add text that is never markup.

const byId = (id) => document.getElementById(id);

/** A function from the name of a colour to its value within an element. */
function paletteOf(node) {
  const known = {};
  return (name) => (known[name] ??= getComputedStyle(node).getPropertyValue(`--${name}`).trim());
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * The time of day, so many seconds after the midnight that begins `date`, which is as "2027-01-15".
 * With no date, a time on a later day says how many days later. `brief` leaves out the month.
 */
function clockText(seconds, { date, withSeconds = true, brief = false } = {}) {
  const whole = Math.round(seconds);
  const days = Math.floor(whole / 86400);
  const rest = whole - days * 86400;
  const parts = [rest / 3600, (rest / 60) % 60, rest % 60].slice(0, withSeconds ? 3 : 2);
  const text = parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
  const [, weekday, day, month] = new Date(Date.parse(date) + days * 864e5).toUTCString().match(/(\w+), (\d+) (\w+)/) ?? [];
  if (weekday) return brief ? `${weekday} ${text}` : `${weekday} ${+day} ${month} ${text}`;
  return days ? `${text} ${days > 0 ? "+" : "−"}${Math.abs(days)}d` : text;
}
