// Holds what the reader has chosen, and draws it.
const MOST_SHOWN_AT_FIRST = 100;

const toolpath = mount(document.getElementById("toolpath"));
const whole = decodePath(data.whole.path);
const [lowest, highest] = range(whole.points.map(([, , z]) => z));
const rapidCount = whole.colours.filter((colour, index) => colour < 0 && whole.colours[index - 1] >= 0).length;
const state = {
  whole, viewName: highest > lowest ? "Iso" : "XY", chosenIndex: null, chosen: null, centre: null, closeUp: false, byHeight: false,
  stops: data.stops.length <= MOST_SHOWN_AT_FIRST, rapids: rapidCount <= MOST_SHOWN_AT_FIRST || !whole.colours.some((colour) => colour >= 0),
};

function draw() {
  const button = (text, pressed, change) => {
    const made = element("button", text, { "aria-pressed": pressed });
    made.addEventListener("click", () => {
      Object.assign(state, change);
      draw();
    });
    return made;
  };
  const toggle = (text, name, offered) => (offered ? [button(text, state[name], { [name]: !state[name] })] : []);
  document.getElementById("views").replaceChildren(
    ...toggle("Close up", "closeUp", state.chosen),
    ...toggle("Stops", "stops", data.stops.length),
    ...toggle("Rapids", "rapids", rapidCount),
    ...toggle("Height", "byHeight", highest > lowest),
    ...(highest > lowest ? Object.keys(VIEWS) : []).map((name) => button(name, name === state.viewName, { viewName: name })));
  drawToolpath(toolpath, state);
}

// The view that shows the most of a short path.
function flattest({ points }) {
  const [x, y, z] = [0, 1, 2].map((side) => range(points.map((point) => point[side]))).map(([least, most]) => most - least);
  return z <= Math.min(x, y) ? "XY" : y <= x ? "XZ" : "YZ";
}

function choose(row) {
  const index = row && Number(row.dataset.closeUp) !== state.chosenIndex ? Number(row.dataset.closeUp) : null;
  const view = data.closeUps[index];
  const chosen = view ? decodePath(view.path) : null;
  const isPlace = Boolean(view) && "place" in row.dataset;
  Object.assign(state, { chosenIndex: index, chosen, centre: isPlace ? inUnit(data.farthest) : null, closeUp: isPlace || (state.closeUp && Boolean(view)) });
  if (isPlace) state.viewName = flattest(chosen);
  document.querySelectorAll("[data-close-up]").forEach((each) => each.classList.toggle("chosen", each === row && Boolean(view)));
  document.getElementById("chosen").hidden = !view;
  document.getElementById("chosen-name").textContent = view ? row.querySelector("button").textContent : "";
  draw();
  showCharts(view?.charts ?? data.whole.charts);
}

document.querySelectorAll("[data-close-up]").forEach((row) => row.addEventListener("click", () => choose(row)));
document.getElementById("show-all").addEventListener("click", () => choose(null));
addEventListener("resize", () => {
  [toolpath, ...drawnCharts].forEach((chart) => chart.resize());
  draw();
});
choose(null);
