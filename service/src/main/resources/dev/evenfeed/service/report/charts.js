// Draws the charts of Chart.java.
const COLOURS = {
  "Y": ORANGE, "B": ORANGE, "Z": GREEN, "C": GREEN, "Along the path": GREY, "Programmed": RED, "Rapids": GREY,
  "Rotary only (deg/min)": GREEN, "Knots": ORANGE, "Taylor, 1st order": "#b58bc4", "Taylor, 2nd order": ORANGE,
  "Proven bound": GREEN,
};
// The logarithmic axis ends this far below the tolerance. Smaller errors lie on its edge.
const DECADES_BELOW_TOLERANCE = 3;
const TIME_STEPS_S = [5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];
const MOST_LABELS = 12;
let drawnCharts = [];

function placesOf({ across: [name, , from], sliceWidth }, { places, values }) {
  const half = name === "Time" ? (sliceWidth - data.periodS) / 2 : sliceWidth / 2;
  return places ?? values.map((_, slice) => from + slice * sliceWidth + half);
}

// The extremes of each slice, as bars that touch.
function band({ name, least, most }, places, color, sliceWidth) {
  return {
    name, color, type: "custom", silent: true, clip: true, z: 1, encode: { x: 0, y: [1, 2] }, tooltip: { show: false },
    data: [[places[0], range(least.filter((value) => value !== null))[0], range(most.filter((value) => value !== null))[1]]],
    renderItem: (_, { coord }) => ({
      type: "path", style: { fill: color, opacity: 0.25 },
      shape: {
        d: places.map((x, slice) => {
          if (least[slice] === null) return "";
          const [left, top] = coord([x - sliceWidth / 2, most[slice]]);
          const [right, bottom] = coord([x + sliceWidth / 2, least[slice]]);
          return `M${left} ${top}H${right}V${bottom}H${left}Z`;
        }).join(""),
      },
    }),
  };
}

function seriesOptions(chart, series, floor) {
  const { name, style, values, limit } = series;
  const color = COLOURS[name] ?? BLUE;
  const places = placesOf(chart, series);
  const points = values.map((value, index) => [places[index], value === null ? null : Math.max(value, floor)]);
  if (style === "DOTS") {
    return [{ name, color, type: "scatter", symbolSize: points.length > 200 ? 3 : 6, z: 4, data: points, silent: true }];
  }
  const limits = chart.scale === "SIGNED" ? [limit, -limit] : [limit];
  const line = {
    name, color, type: "line", data: points, symbol: "none", silent: true, connectNulls: style === "PEAKS",
    lineStyle: style === "LIMIT" ? { type: "dashed", width: 1.2 } : { width: 1.3 },
    markLine: limit && {
      symbol: "none", label: { show: false }, precision: 12, lineStyle: chart.scale === "SIGNED" ? {} : { color: RED },
      data: limits.map((yAxis) => ({ yAxis })),
    },
  };
  return series.least ? [line, band(series, places, color, chart.sliceWidth)] : [line];
}

function eventMarks() {
  const byTime = new Map();
  for (const [[, , , timeS], words, waits] of data.events) {
    byTime.set(timeS, [...(byTime.get(timeS) ?? []), ...(waits ? [words] : [])]);
  }
  const isLabelled = [...byTime.values()].filter((waiting) => waiting.length).length <= MOST_LABELS;
  const marks = [...byTime].map(([xAxis, waiting]) => ({
    xAxis,
    lineStyle: waiting.length ? { color: INK, type: "solid" } : { color: "#aab4be", type: "dotted" },
    label: { show: isLabelled && waiting.length > 0, formatter: () => waiting[0].slice(0, 16) },
  }));
  const label = { fontSize: 10, position: "insideEndBottom" };
  return { type: "line", data: [], silent: true, markLine: { symbol: "none", precision: 6, label, data: marks } };
}

// A few short peaks would squash the rest, as the feeds of an inverse-time program do.
function feedTop({ id, series }) {
  const tops = series.filter(({ style }) => style !== "ASIDE").flatMap(({ most, values }) => most ?? values)
    .filter(Boolean).sort((one, other) => one - other);
  const usual = tops[Math.floor(0.98 * tops.length)];
  return id === "feed" && tops.at(-1) > 2 * usual ? 1.5 * usual : undefined;
}

function scaleOf(chart, floor) {
  const { scale, series } = chart;
  const limit = Math.max(0, ...series.map((one) => one.limit ?? 0));
  const reach = ({ min, max }) => 1.1 * Math.max(limit, -min, max);
  if (scale === "LOGARITHMIC") return { type: "log", min: floor };
  if (!limit) return { max: feedTop(chart) };
  return scale === "SIGNED" ? { min: (extent) => -reach(extent), max: reach } : { max: reach };
}

function describe(chart, x) {
  const [across, acrossUnit, from] = chart.across;
  const readings = chart.series.filter(({ style }) => style !== "DOTS").flatMap((series) => {
    const places = placesOf(chart, series);
    const at = places.reduce((best, place, index) => (Math.abs(place - x) < Math.abs(places[best] - x) ? index : best), 0);
    const { name, values, least, most, limit } = series;
    const spread = least && least[at] !== most[at] ? `, from ${figure(least[at])} to ${figure(most[at])}` : "";
    return values[at] === null ? []
      : [`${name}: ${figure(values[at])} ${name.includes("(") ? "" : chart.unit}${spread}${limit ? ` (limit ${figure(limit)})` : ""}`];
  });
  const place = across === "Time" ? clock(x) : `${figure(x)} ${acrossUnit}`;
  const slice = Math.min(chart.blocks?.length - 1, Math.floor((x - from) / chart.sliceWidth + 1e-6));
  const source = [chart.blocks, chart.lines].map((numbers) => numbers && sums(numbers)[slice]);
  return tip([`${across}: ${place}`, ...readings], ...source);
}

function drawChart(chart, place) {
  const [across, acrossUnit, from, to] = chart.across;
  const tolerance = chart.scale === "LOGARITHMIC" && chart.series.find(({ limit }) => limit).limit;
  const floor = tolerance ? 10 ** (Math.floor(Math.log10(tolerance)) - DECADES_BELOW_TOLERANCE) : -Infinity;
  const onClock = across === "Time" && to >= 60;
  const drawn = mount(place);
  drawn.setOption({
    animation: false,
    grid: { left: 74, right: 14, top: 26, bottom: 38 },
    legend: {
      show: chart.series.length > 1, right: 8, top: 2, icon: "roundRect", itemWidth: 14, itemHeight: 4,
      selected: Object.fromEntries(chart.series.map(({ name, style }) => [name, style !== "ASIDE"])),
    },
    tooltip: { trigger: "axis", confine: true, formatter: ([{ axisValue }]) => describe(chart, axisValue) },
    xAxis: axis(label(across, onClock ? "" : acrossUnit), 22, { min: from, max: to, ...(onClock && timeStep(to - from)) }, onClock ? clock : figure),
    yAxis: axis(label(chart.quantity, chart.unit), 58, scaleOf(chart, floor)),
    dataZoom: [zoom({ xAxisIndex: 0 })],
    series: [...chart.series.flatMap((series) => seriesOptions(chart, series, floor)), ...(chart.id === "feed" ? [eventMarks()] : [])],
  });
  if (feedTop(chart)) {
    const note = place.previousSibling.appendChild(element("span", " Short peaks are cut off; a click on the legend shows them."));
    drawn.on("legendselectchanged", () => {
      drawn.setOption({ yAxis: { max: null } });
      note.remove();
    });
  }
  return drawn;
}

// Round minutes, where the library would choose round hundreds of seconds.
function timeStep(spanS) {
  const step = TIME_STEPS_S.find((seconds) => spanS / seconds <= 9);
  return spanS >= 30 && step ? { interval: step } : {};
}

function link(charts) {
  for (const chart of charts) {
    chart.on("datazoom", (event) => {
      const { start, end } = event.batch?.[0] ?? event;
      charts.filter((other) => other !== chart)
        .forEach((other) => other.dispatchAction({ type: "dataZoom", start, end }, { silent: true }));
      charts.forEach((each) => each.setOption({ xAxis: { interval: null } }));
    });
  }
}

function showCharts(charts) {
  drawnCharts.forEach((chart) => chart.dispose());
  const column = document.getElementById("charts");
  column.replaceChildren();
  drawnCharts = charts.map((chart) => {
    const place = element("div", "", { id: chart.id, class: "chart", role: "img", "aria-label": chart.title });
    column.appendChild(element("section", "")).append(element("h2", chart.title), element("p", chart.caption), place);
    return drawChart(chart, place);
  });
  for (const across of new Set(charts.map((chart) => chart.across[0]))) {
    link(drawnCharts.filter((_, index) => charts[index].across[0] === across));
  }
}
