// Draws the charts of replay/charts.py with plotly.js.

const MARGIN = { l: 58, r: 22, t: 46, b: 32 };
const ROWS = { letter: 7, height: 19, most: 24 };
const TICK_SECONDS = [1, 2, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const SYMBOLS = { dots: "circle", crosses: "x", triangles: "triangle-up" };
const ON_PAPER = { width: 330, height: 250 };
const chartColour = paletteOf(document.body);

/** One chart at a time, with a pause before each, so that the map answers while they are drawn. */
let lastTurn = chartsWanted;
function inTurn(draw) {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
  lastTurn = lastTurn.then(pause).then(loadLibrary).then(draw).catch(reportError);
}

/** Settles once the charts that the page opens with are drawn. */
const queue = chartsWanted.then(() => lastTurn);

// Printing waits for no promise, so each chart is drawn for paper there and then.
addEventListener("beforeprint", () => {
  wake();
  for (const figure of document.querySelectorAll(".charts figure:not(:has(.paper))")) figure.drawForPaper?.();
});

/** plotly.js reads tags and links in every label. */
const literal = (value) =>
  typeof value === "string" ? value.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`) : value;
const readable = (value) =>
  typeof value === "string" ? value : value.toLocaleString("en", { maximumFractionDigits: 2 });

const marginOf = (chart) => ({ ...MARGIN, ...(chart.rows?.length && { l: 14 + ROWS.letter * Math.max(...chart.rows.map((row) => row.length)) }) });

function traceOf(series, xText, rows) {
  const { style, x, y, notes = [], spans } = series;
  const color = chartColour(series.tone);
  const hover = (_, i) => [rows?.length ? series.name : `${series.name}: ${readable(y[i])}`, xText(x[i]), notes[i]];
  const trace = {
    name: literal(series.name),
    x: x.map(literal),
    y: y.map(literal),
    hovertext: x.map(hover).map((lines) => lines.filter(Boolean).map(literal).join("<br>")),
    hoverinfo: "text",
    mode: "lines",
    line: { color, width: 2, dash: style === "dashed" ? "dash" : "solid" },
  };
  if (style === "steps") trace.line.shape = "hv";
  // An outline would show a part that is still zero as if it were the whole stack.
  if (style === "area") Object.assign(trace, { stackgroup: "all", fillcolor: `${color}c8`, line: { color, width: 0 } });
  if (style === "bars") Object.assign(trace, { type: "bar", orientation: "h", marker: { color } });
  if (style in SYMBOLS) {
    Object.assign(trace, { mode: "markers", cliponaxis: false });
    trace.marker = { color, size: 7, symbol: SYMBOLS[style] };
  }
  if (spans) {
    const array = spans.map(([, high], i) => high - x[i]);
    const arrayminus = spans.map(([low], i) => x[i] - low);
    trace.error_x = { array, arrayminus, symmetric: false, color, width: 0, thickness: 2 };
  }
  return trace;
}

function clockAxis(end, { unit, clock, date }, width) {
  const least = (end * unit) / Math.max(2, width / 110);
  const step = TICK_SECONDS.find((each) => each >= least) ?? Math.ceil(least / 86400) * 86400;
  const ticks = [];
  for (let at = (step - (clock % step)) % step; at <= end * unit; at += step) ticks.push(at);
  return {
    range: [0, end],
    tickvals: ticks.map((at) => at / unit),
    ticktext: ticks.map((at) => clockText(clock + at, { date, withSeconds: step < 60, brief: true })),
  };
}

/** Of very many rows only some are labelled, and always the last two. */
function rowsAxis(rows) {
  const every = Math.ceil(rows.length / ROWS.most);
  const tickvals = [...rows.keys()].filter((row) => row >= rows.length - 2 || (row % every === 0 && row + every < rows.length - 1));
  return { range: [rows.length - 0.5, -0.5], zeroline: false, tickvals, ticktext: tickvals.map((row) => literal(`${rows[row]} `)) };
}

function layoutOf(chart, width, end, time) {
  const axis = (title, values) => ({
    title: { text: literal(title ?? ""), standoff: 8 },
    type: typeof values[0] === "string" ? "category" : "linear",
    automargin: chart.x_title !== null,
    gridcolor: chartColour("rule"),
    zerolinecolor: chartColour("rule"),
    rangemode: "tozero",
    ticklabelstandoff: 5,
    fixedrange: true,
  });
  const xaxis = axis(chart.x_title, chart.series[0].x);
  const yaxis = axis(chart.y_title, chart.series[0].y);
  if (chart.x_title === null) Object.assign(xaxis, clockAxis(end, time, width));
  if (yaxis.type === "category") Object.assign(yaxis, { autorange: "reversed", ticksuffix: " " });
  if (chart.rows?.length) Object.assign(yaxis, rowsAxis(chart.rows));
  return {
    xaxis,
    yaxis,
    margin: marginOf(chart),
    barmode: "stack",
    bargap: 0.45,
    showlegend: true,
    legend: { orientation: "h", traceorder: "normal", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    font: { color: chartColour("faint"), family: getComputedStyle(document.body).fontFamily, size: 12 },
    paper_bgcolor: chartColour("card"),
    plot_bgcolor: chartColour("card"),
  };
}

/**
 * Fills `holder` with charts, and returns a function that moves their cursors to a time.
 * A time unit is `unit` seconds long, and time 0 is `clock` seconds after midnight on `date`.
 * A click on a point calls `seek` with its time.
 */
function showCharts(holder, charts, { unit = 1, clock = 0, date, seek } = {}) {
  for (const old of holder.querySelectorAll(".js-plotly-plot")) Plotly.purge(old);
  holder.replaceChildren();
  const cursors = [];
  for (const chart of charts) {
    const caption = [element("h3", {}, chart.title), element("p", {}, chart.caption)];
    const figure = element("figure", { className: "card" }, element("figcaption", {}, ...caption));
    holder.append(figure);
    if (!chart.series.length) continue;
    const plot = element("div", { style: "height: 100%" });
    const frame = figure.appendChild(element("div", { className: "plot" }, plot));
    const margin = marginOf(chart);
    if (chart.rows?.length) frame.style.minHeight = `${margin.t + margin.b + ROWS.height * Math.min(chart.rows.length, ROWS.most)}px`;
    const timed = chart.x_title === null;
    const end = timed && (chart.end ?? Math.max(...chart.series.map((series) => series.x.at(-1))));
    const traces = () => chart.series.map((series) => traceOf(series, timed ? (x) => clockText(clock + x * unit, { date }) : readable, chart.rows));
    const layoutFor = (width) => layoutOf(chart, width, end, { unit, clock, date });
    figure.drawForPaper = () => {
      loadLibrary();
      const size = { ...ON_PAPER, height: Math.min(900, Math.max(ON_PAPER.height, frame.clientHeight - 40)) };
      const paper = figure.appendChild(element("div", { className: "paper" }));
      const layout = { ...layoutFor(size.width), ...size };
      layout.font.size = 9;
      Plotly.newPlot(paper, traces(), layout, { staticPlot: true });
    };
    inTurn(async () => {
      if (!plot.isConnected) return;
      await Plotly.newPlot(plot, traces(), layoutFor(plot.clientWidth), { displayModeBar: false, responsive: true });
      if (timed && seek) plot.on?.("plotly_click", (event) => seek(event.points[0].x));
    });
    if (timed && seek) {
      const style = `top: ${MARGIN.t}px; bottom: ${MARGIN.b}px`;
      cursors.push([frame.appendChild(element("div", { className: "cursor", style })), end, margin]);
    }
  }
  return (time) => {
    for (const [cursor, end, margin] of cursors) {
      const across = `(100% - ${margin.l + margin.r}px) * ${Math.min(time / end, 1)}`;
      cursor.style.left = `calc(${margin.l}px + ${across})`;
    }
  };
}
