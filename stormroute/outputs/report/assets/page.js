// What every page needs: its data, its colours and a way to add text that is never markup.

const byId = (id) => document.getElementById(id);
const DATA = JSON.parse(byId("data").textContent);

const colours = new Map();
function colour(name) {
  if (!colours.has(name)) {
    colours.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`).trim());
  }
  return colours.get(name);
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The time of day, so many seconds after midnight. */
function clockText(seconds, withSeconds = true) {
  const whole = Math.round(seconds);
  const days = Math.floor(whole / 86400);
  const rest = whole - days * 86400;
  const parts = [rest / 3600, (rest / 60) % 60, rest % 60].slice(0, withSeconds ? 3 : 2);
  const text = parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
  return days ? `${text} ${days > 0 ? "+" : "−"}${Math.abs(days)}d` : text;
}
