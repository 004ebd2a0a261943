// What the charts and the toolpath share. Users' text reaches the page only through textContent.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const BLUE = "#0b63b6", ORANGE = "#e08a00", GREEN = "#009e73", RED = "#c62828", GREY = "#566573", INK = "#1c2733";

const label = (name, unit) => (unit ? `${name} (${unit})` : name);
const range = (values) =>
  values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);

// PlotData.java gives whole numbers as their differences.
function sums(differences) {
  let sum = 0;
  return differences.map((difference) => (sum += difference));
}

function figure(value) {
  const size = Math.abs(value);
  return size >= 1e7 || (size > 0 && size < 1e-4)
    ? Number(value.toPrecision(4)).toExponential()
    : value.toLocaleString("en", { maximumSignificantDigits: 7 });
}

function clock(seconds) {
  const rounded = Math.round(seconds * 1000) / 1000;
  const two = (value) => (value < 10 ? "0" : "") + Number(value.toFixed(3));
  return `${Math.floor(rounded / 3600)}:${two(Math.floor(rounded / 60) % 60)}:${two(rounded % 60)}`;
}

function element(tag, text, attributes = {}) {
  const made = document.createElement(tag);
  made.textContent = text;
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return made;
}

function tip(lines, block, line) {
  const place = block >= 0 && (line ? `Block ${block}, line ${line}` : `Block ${block}`);
  return element("div", [place, data.lines[line], ...lines].filter(Boolean).join("\n"), { class: "tip" });
}

function axis(name, nameGap, more, formatter = figure) {
  // An axis that is given its ends has no round numbers there.
  const axisLabel = { formatter, hideOverlap: true, showMinLabel: !more.min, showMaxLabel: !more.max };
  return {
    type: "value", name, nameGap, nameLocation: "middle", axisLine: { onZero: false }, axisLabel,
    splitLine: { lineStyle: { color: "#edf0f3" } }, ...more,
  };
}

function zoom(which) {
  return { type: "inside", filterMode: "none", zoomOnMouseWheel: "ctrl", ...which };
}

function mount(place) {
  const chart = echarts.init(place);
  chart.getZr().on("dblclick", () => chart.dispatchAction({ type: "dataZoom", start: 0, end: 100 }));
  // The library would swallow a plain wheel, and the page could not be scrolled.
  place.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), true);
  return chart;
}
