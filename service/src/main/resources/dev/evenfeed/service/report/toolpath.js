// Draws the paths of PathSketch.java.
const SPEED_COLOURS = ["#7a0c14", "#c62828", "#ec6a2c", "#f5a93b", "#d9c64a", "#8fbf7a", "#4a9fb5", "#3573b9"];
const HEIGHT_COLOURS = ["#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#e8c800"];
const VIEWS = {
  "XY": { across: "X", up: "Y", project: ([x, y]) => [x, y] },
  "XZ": { across: "X", up: "Z", project: ([x, , z]) => [x, z] },
  "YZ": { across: "Y", up: "Z", project: ([, y, z]) => [y, z] },
  "Iso": { project: ([x, y, z]) => [(x + y) / Math.sqrt(2), (y - x + 2 * z) / Math.sqrt(6)] },
};
const PATH_GRID = { left: 56, right: 12, top: 10, bottom: 40 };
const PALE = "#d5dbe1";
const HOVER_PIXELS = 12;
// The programmed path is drawn once its largest deviation would be about so many pixels.
const LEAST_DEVIATION_PIXELS = 0.2;

const inUnit = (mark) => mark.slice(0, 3).map((mm) => mm / data.unitMm);

function decodePath(path) {
  const points = (columns) => {
    const [xs, ys, zs] = columns.map(sums);
    return xs.map((x, index) => inUnit([x, ys[index], zs[index]].map((grains) => grains * path.grainMm)));
  };
  return {
    ...path, points: points(path.points), programmed: path.programmed.map(points), blocks: sums(path.blocks), lines: sums(path.lines),
  };
}

// The points that give the path its size: those of its cuts, so that a far home position does not shrink the part.
function body({ points, colours }) {
  const cuts = points.filter((_, index) => colours[index] >= 0 || colours[index + 1] >= 0);
  return cuts.length ? cuts : points;
}

function colouring(whole, byHeight) {
  if (byHeight) {
    const [least, most] = range(body(whole).map(([, , z]) => z));
    return { name: "Z", unit: data.unit, least, most, colours: HEIGHT_COLOURS, of: (path, index) => path.points[index][2] };
  }
  const share = { name: "Share of the programmed feed", unit: "%", most: 100 };
  const feed = { name: "Feed", unit: `${data.unit}/min`, most: Math.max(0, range(whole.colours)[1]) };
  return { ...(whole.showsShare ? share : feed), least: 0, colours: SPEED_COLOURS, of: (path, index) => path.colours[index] };
}

function strokes(name, runs, lineStyle, z) {
  return {
    name, type: "lines", coordinateSystem: "cartesian2d", polyline: true, clip: true, silent: true, progressive: 0, z,
    large: runs.length > 500, largeThreshold: 0, data: runs.map((coords) => ({ coords })), lineStyle: { opacity: 1, ...lineStyle },
  };
}

// One series for each colour, and before them one for the rapids.
function pathSeries(path, { project }, { least, most, colours, of }, width, z) {
  const groups = [[], ...colours.map(() => [])];
  let before = -1;
  path.points.forEach((point, index) => {
    const shade = Math.floor(((of(path, index) - least) / (most - least || 1)) * colours.length);
    const group = path.colours[index] < 0 ? 0 : 1 + Math.max(0, Math.min(colours.length - 1, shade));
    if (path.cubeMm) {
      groups[group].push(project(point));
    } else if (index > 0) {
      if (group !== before) groups[group].push([project(path.points[index - 1])]);
      groups[group].at(-1).push(project(point));
      before = group;
    }
  });
  return groups.map((group, index) => {
    if (index === 0) return strokes("Rapids", group, { type: "dashed", color: "#8793a0", width: 0.8 }, z);
    const color = colours[index - 1];
    // Where colours overlap, the slow lies on the quick and the high on the low.
    const layer = z + 1 + (colours === SPEED_COLOURS ? colours.length - index : index);
    return path.cubeMm
      ? { id: `cloud${index}`, type: "scatter", symbol: "rect", large: true, largeThreshold: 0, progressive: 0, clip: true, silent: true, z: layer, itemStyle: { color, opacity: 1 }, data: group }
      : strokes("Cuts", group, { color, width, cap: "round", join: "round" }, layer);
  });
}

function dots(name, places, style) {
  return { name, type: "scatter", z: 50, silent: true, data: places, ...style };
}

// One scale for both axes, so that a circle is round.
function frame(chart, points, leastSize) {
  const sizes = [chart.getWidth() - PATH_GRID.left - PATH_GRID.right, chart.getHeight() - PATH_GRID.top - PATH_GRID.bottom];
  const ranges = [0, 1].map((side) => range(points.map((point) => point[side])));
  const perPixel = 1.12 * Math.max(...ranges.map(([least, most], side) => Math.max(most - least, leastSize) / sizes[side]));
  return ranges.map(([least, most], side) => ({
    min: (least + most - perPixel * sizes[side]) / 2, max: (least + most + perPixel * sizes[side]) / 2,
  }));
}

// The state has the view's name, the whole path, perhaps a chosen one, and what is switched on.
function drawToolpath(chart, { viewName, whole, chosen, centre, closeUp, byHeight, stops, rapids }) {
  const view = VIEWS[viewName];
  const colour = colouring(whole, byHeight);
  const near = chosen && closeUp;
  const framed = near ? (centre ? [centre] : body(chosen)) : body(whole);
  const [across, up] = frame(chart, framed.map(view.project), (near ? 40 * data.toleranceMm || 0.5 : 0.5) / data.unitMm);
  const width = whole.points.length > 8000 ? 1 : 2;
  const behind = chosen ? { ...colour, colours: colour.colours.map(() => PALE) } : colour;
  const series = pathSeries(whole, view, behind, width, 2).filter(({ name }) => rapids || name !== "Rapids");
  const overlay = (chosen ?? whole).programmed.map((run) => run.map(view.project));
  if (chosen) {
    const middle = view.project(centre ?? chosen.points[chosen.points.length >> 1]);
    series.push(...pathSeries(chosen, view, colour, 3, 20).map((one) => ({ ...one, id: undefined })));
    const spans = [0, 1].map((side) => range(chosen.points.map((point) => view.project(point)[side])));
    const isTiny = spans.every(([least, most]) => most - least < (up.max - up.min) / 15);
    series.push(dots("Chosen", centre || isTiny ? [middle] : [], { symbolSize: 34, itemStyle: { color: "transparent", borderColor: INK, borderWidth: 2, opacity: 1 } }));
  }
  series.push({ ...strokes("Programmed", [], { color: INK, width: 1 }, 40), id: "programmed" });
  series.push(dots("Stops", stops ? data.stops.map((mark) => view.project(inUnit(mark))) : [], {
    symbolSize: data.stops.length > 50 && !near ? 4 : 7, itemStyle: { color: "#fff", borderColor: RED, borderWidth: 1.5, opacity: 1 },
  }));
  series.push(dots("Events", data.events.map(([mark]) => view.project(inUnit(mark))), { symbol: "diamond", symbolSize: 10, itemStyle: { color: INK, opacity: 1 } }));
  const side = (name, nameGap, ends) => ({ ...axis(label(name, data.unit), nameGap, ends), show: Boolean(name) });
  chart.setOption({
    animation: false, grid: PATH_GRID, series,
    xAxis: side(view.across, 24, across), yAxis: side(view.up, 42, up),
    dataZoom: [zoom({ xAxisIndex: 0 }), zoom({ yAxisIndex: 0 })],
  }, true);

  let showsOverlay = false;
  const followZoom = () => {
    const [left, right] = [0, 1].map((x) => chart.convertToPixel("grid", [x, 0])[0]);
    const pixelsPerMm = (right - left) / data.unitMm;
    const shows = overlay.length > 0 && pixelsPerMm * data.toleranceMm >= LEAST_DEVIATION_PIXELS;
    const changes = series.filter(({ id }) => id?.startsWith("cloud")).map(({ id }) => ({ id, symbolSize: Math.max(2, 1.3 * whole.cubeMm * pixelsPerMm) }));
    if (shows !== showsOverlay) changes.push({ id: "programmed", data: shows ? overlay.map((coords) => ({ coords })) : [] });
    showsOverlay = shows;
    if (changes.length) chart.setOption({ series: changes });
    document.getElementById("overlay").hidden = !shows;
  };
  chart.off("datazoom");
  chart.on("datazoom", followZoom);
  followZoom();
  showKey(colour);
  hover(chart, view, chosen ?? whole, colouring(whole, false));
}

function showKey({ name, unit, least, most, colours }) {
  const round = (value) => figure(Number(value.toPrecision(4)));
  document.getElementById("key").replaceChildren(
    `${name}: ${round(least)} `, ...colours.map((colour) => element("i", "", { style: `background: ${colour}` })), ` ${round(most)} ${unit}`);
}

// The strokes are too many to listen to the mouse each, so the nearest point is searched for.
function hover(chart, { project }, path, speed) {
  const shown = document.getElementById("hover");
  const places = [...data.events.map(([mark]) => inUnit(mark)), ...path.points].map(project);
  chart.getDom().onmouseleave = () => shown.replaceChildren();
  chart.getDom().onmousemove = ({ offsetX, offsetY }) => {
    const [x, y] = chart.convertFromPixel("grid", [offsetX, offsetY]);
    const reach = chart.convertFromPixel("grid", [offsetX + HOVER_PIXELS, offsetY])[0] - x;
    const apart = (index) => Math.hypot(places[index][0] - x, places[index][1] - y);
    const nearest = places.reduce((best, _, index) => (apart(index) < apart(best) ? index : best), 0);
    const events = data.events.filter((_, index) => apart(index) < reach / 2).slice(0, 6);
    const index = nearest - data.events.length;
    if (events.length) {
      shown.replaceChildren(tip(events.map(([[, , , timeS, , line], words, waits]) => `${clock(timeS)}, line ${line}: ${words}${waits ? " (waits)" : ""}`)));
    } else if (index >= 0 && apart(nearest) < reach) {
      const where = path.points[index].map((value, at) => `${"XYZ"[at]} ${value.toFixed(data.unitMm > 1 ? 4 : 3)}`).join("  ");
      const how = path.colours[index] < 0 ? "Rapid" : `${speed.name}: ${figure(path.colours[index])} ${speed.unit}`;
      shown.replaceChildren(tip([where, how], path.blocks[index], path.lines[index]));
    } else {
      shown.replaceChildren();
    }
  };
}
