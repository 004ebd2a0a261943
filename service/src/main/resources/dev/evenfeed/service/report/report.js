// Draws the data of PlotData.java. Users' text reaches the page only through textContent.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const BLUE = "#0b63b6", ORANGE = "#e08a00", GREEN = "#009e73", RED = "#c62828", GREY = "#566573";
const COLOURS = {
  "Y": ORANGE, "B": ORANGE, "Z": GREEN, "C": GREEN, "Along the path": GREY, "Feed limit": RED, "Knots": ORANGE,
  "Taylor, 1st order": "#b58bc4", "Taylor, 2nd order": ORANGE, "Proven bound": GREEN, "Tolerance": RED,
};
const FEED_COLOURS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#e8c800"];
const ACROSS = { TIME: ["Time", "s"], DISTANCE: ["Distance", "mm"] };
const VIEWS = {
  "XY": { across: "X", up: "Y", project: ([x, y]) => [x, y] },
  "XZ": { across: "X", up: "Z", project: ([x, , z]) => [x, z] },
  "YZ": { across: "Y", up: "Z", project: ([, y, z]) => [y, z] },
  "Iso": {
    across: "Isometric, across", up: "Isometric, up",
    project: ([x, y, z]) => [(x + y) / Math.sqrt(2), (y - x + 2 * z) / Math.sqrt(6)],
  },
};
// The logarithmic axis ends this far below the tolerance. Smaller errors lie on its edge.
const DECADES_BELOW_TOLERANCE = 3;

const label = (name, unit) => (unit ? `${name} (${unit})` : name);
const range = (values) =>
  values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);

function figure(value) {
  const size = Math.abs(value);
  return size >= 1e6 || (size > 0 && size < 1e-4)
    ? Number(value.toPrecision(4)).toExponential()
    : value.toLocaleString("en", { maximumSignificantDigits: 6 });
}

function tip(lines, row) {
  const [block, line] = row.slice(-2);
  const place = line ? `Block ${block}, line ${line}` : `Block ${block}`;
  const element = document.createElement("div");
  element.className = "tip";
  element.textContent = [place, data.lines[line], ...lines].filter(Boolean).join("\n");
  return element;
}

function axis(name, nameGap, more) {
  return {
    type: "value", name, nameGap, nameLocation: "middle", axisLine: { onZero: false },
    axisLabel: { formatter: figure, hideOverlap: true }, splitLine: { lineStyle: { color: "#edf0f3" } }, ...more,
  };
}

// For an axis that ends at no round number.
const BARE_ENDS = { axisLabel: { formatter: figure, hideOverlap: true, showMinLabel: false, showMaxLabel: false } };

function zoom(which) {
  return { type: "inside", filterMode: "none", zoomOnMouseWheel: "ctrl", ...which };
}

function mount(id) {
  const element = document.getElementById(id);
  const chart = echarts.init(element);
  chart.getZr().on("dblclick", () => chart.dispatchAction({ type: "dataZoom", start: 0, end: 100 }));
  // The library would swallow a plain wheel, and the page could not be scrolled.
  element.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), true);
  addEventListener("resize", () => chart.resize());
  return chart;
}

function nearest(rows, x) {
  return rows.reduce((best, row) => (Math.abs(row[0] - x) < Math.abs(best[0] - x) ? row : best));
}

const isGap = (style, row) => style === "LIMIT" && row[1] === 0;

function seriesOption({ name, style, rows, limit }, floor) {
  const color = COLOURS[name] ?? BLUE;
  const points = rows.flatMap((row, index) => {
    const point = [row[0], isGap(style, row) ? null : Math.max(row[1], floor)];
    const breaks = style === "PIECES" && index > 0 && row[2] !== rows[index - 1][2];
    return breaks ? [[row[0], null], point] : [point];
  });
  if (style === "DOTS") {
    return { name, color, type: "scatter", symbolSize: points.length > 200 ? 3 : 6, z: 4, data: points, silent: true };
  }
  return {
    name, color, type: "line", data: points, symbol: "none", silent: true,
    lineStyle: style === "LIMIT" ? { type: "dashed", width: 1.5 } : { width: 1.2 },
    markLine: limit && { symbol: "none", label: { show: false }, data: [{ yAxis: limit }, { yAxis: -limit }] },
  };
}

function drawChart({ id, over, quantity, unit, series: all }) {
  const series = all.filter(({ rows }) => rows.length);
  const [across, acrossUnit] = ACROSS[over];
  const tolerance = series.find(({ name }) => name === "Tolerance")?.rows[0][1];
  const floor = tolerance ? 10 ** (Math.floor(Math.log10(tolerance)) - DECADES_BELOW_TOLERANCE) : -Infinity;
  const limit = Math.max(0, ...series.map((one) => one.limit ?? 0));
  const reach = ({ min, max }) => 1.1 * Math.max(limit, -min, max);
  const scale = tolerance ? { type: "log", min: floor }
    : limit ? { min: (extent) => -reach(extent), max: reach, ...BARE_ENDS } : {};
  const end = range(data.charts.filter((other) => other.over === over)
    .flatMap((other) => other.series.map(({ rows }) => rows.at(-1)?.[0] ?? 0)))[1];
  const describe = ([{ axisValue }]) => {
    const reading = ({ name, rows, limit }) =>
      `${name}: ${figure(nearest(rows, axisValue)[1])} ${unit}` + (limit ? ` (limit ${figure(limit)})` : "");
    const lines = series.filter(({ style, rows }) => style !== "DOTS" && !isGap(style, nearest(rows, axisValue)))
      .map(reading);
    return tip([`${across}: ${figure(axisValue)} ${acrossUnit}`, ...lines], nearest(series[0].rows, axisValue));
  };
  const chart = mount(id);
  chart.setOption({
    animation: false,
    grid: { left: 80, right: 14, top: 30, bottom: 38 },
    legend: {
      right: 8, top: 2, icon: "roundRect", itemWidth: 14, itemHeight: 4,
      // Beside the limits of others, a series that has none would seem to break them.
      selected: Object.fromEntries(series.map((one) => [one.name, !limit || Boolean(one.limit)])),
    },
    tooltip: { trigger: "axis", confine: true, formatter: describe },
    xAxis: axis(label(across, acrossUnit), 22, { min: 0, max: end, ...BARE_ENDS }),
    yAxis: axis(label(quantity, unit), 64, scale),
    dataZoom: [zoom({ xAxisIndex: 0 })],
    series: series.map((one) => seriesOption(one, floor)),
  });
  return chart;
}

// Charts over the same quantity zoom together.
function link(charts) {
  for (const chart of charts) {
    chart.on("datazoom", (event) => {
      const { start, end } = event.batch?.[0] ?? event;
      charts.filter((other) => other !== chart)
        .forEach((other) => other.dispatchAction({ type: "dataZoom", start, end }, { silent: true }));
    });
  }
}

function drawToolpath(chart, view) {
  const grid = { left: 56, right: 12, top: 12, bottom: 92 };
  const points = data.path.map(view.project);
  const sizes = [chart.getWidth() - grid.left - grid.right, chart.getHeight() - grid.top - grid.bottom];
  const ranges = [0, 1].map((side) => range(points.map((point) => point[side])));
  // One scale for both axes, so that a circle is round.
  const mmPerPixel = 1.08 * Math.max(...ranges.map(([least, most], side) => (most - least) / sizes[side])) || 0.01;
  const [across, up] = ranges.map(([least, most], side) => ({
    min: (least + most - mmPerPixel * sizes[side]) / 2, max: (least + most + mmPerPixel * sizes[side]) / 2, ...BARE_ENDS,
  }));
  const cuts = data.path.filter((row) => !row[4]);
  const fastest = range((cuts.length ? cuts : data.path).map((row) => row[3]))[1];
  const describe = (row, what) =>
    tip([`${what}: ${figure(row[3])} mm/s`, `X ${figure(row[0])}  Y ${figure(row[1])}  Z ${figure(row[2])} mm`], row);
  const moves = (rapid) => {
    const runs = [];
    data.path.forEach((row, index) => {
      if (index === 0 || Boolean(row[4]) !== rapid) return;
      // A rapid is one stroke, or its dashes would start again at every point.
      const goesOn = rapid && runs.at(-1)?.end === index - 1 && data.path[index - 1][5] === row[5];
      if (!goesOn) runs.push({ coords: [points[index - 1]], value: row[3], row });
      const run = runs.at(-1);
      run.coords.push(points[index]);
      run.end = index;
      if (row[3] > run.row[3]) run.row = row;
    });
    return {
      name: rapid ? "Rapid" : "Feed", type: "lines", coordinateSystem: "cartesian2d", polyline: true, clip: true,
      progressive: 0, data: runs,
      lineStyle: rapid ? { type: "dashed", color: GREY, width: 1.2, opacity: 1 } : { width: 3, cap: "round", opacity: 1 },
    };
  };
  chart.setOption({
    animation: false,
    grid,
    tooltip: { confine: true, formatter: ({ data: { row }, seriesName }) => describe(row, seriesName) },
    xAxis: axis(label(view.across, "mm"), 24, across),
    yAxis: axis(label(view.up, "mm"), 40, up),
    dataZoom: [zoom({ xAxisIndex: 0 }), zoom({ yAxisIndex: 0 })],
    visualMap: {
      seriesIndex: 0, min: 0, max: fastest, inRange: { color: FEED_COLOURS }, orient: "horizontal", left: "center",
      bottom: 4, itemHeight: 220, itemWidth: 12, hoverLink: false, text: [`${figure(fastest)} mm/s`, "Feed 0"],
    },
    series: [moves(false), moves(true), {
      name: "Stop", type: "scatter", symbolSize: 9, z: 5,
      itemStyle: { color: "#fff", borderColor: RED, borderWidth: 2, opacity: 1 },
      data: data.stops.map((row) => ({ value: view.project(row), row })),
    }],
  }, true);
}

function offerViews() {
  const chart = mount("toolpath");
  const [lowest, highest] = range(data.path.map((row) => row[2]));
  const views = document.getElementById("views");
  let shown;
  const show = (name) => {
    shown = name;
    [...views.children].forEach((button) => button.setAttribute("aria-pressed", button.textContent === name));
    drawToolpath(chart, VIEWS[name]);
  };
  for (const name of highest > lowest ? Object.keys(VIEWS) : []) {
    const button = views.appendChild(document.createElement("button"));
    button.textContent = name;
    button.addEventListener("click", () => show(name));
  }
  addEventListener("resize", () => show(shown));
  show(highest > lowest ? "Iso" : "XY");
}

offerViews();
for (const over of Object.keys(ACROSS)) {
  link(data.charts.filter((chart) => chart.over === over).map(drawChart));
}
