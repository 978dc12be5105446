// The colours and hatches of the map, and their legend.

const INK = "#1f2933";
const RED = "#c62828";
const DOTS = "#ff5a36";
const PALETTE = [
  "#0072b2",
  "#e69f00",
  "#00875f",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#332288",
  "#999933",
  "#882255",
  "#44aa99",
  "#66727f",
  INK,
];
const USUAL_CHECKS = ["bending", "deflection", "shear", "web fatigue", "interaction", "detail fatigue"];
const DIVERGING = ["#2166ac", "#67a9cf", "#d1e5f0", "#f7f7f7", "#fddbc7", "#ef8a62", "#b2182b"];
const HATCHES = {
  "/": "M0 7L7 0M0 14L14 0M7 14L20 1M14 14L20 8",
  "\\": "M0 7L7 14M0 0L14 14M7 0L20 13M14 0L20 6",
  x: "M0 14L14 0M10 14L20 4M0 0L14 14M10 0L20 10",
  "|": "M3 0V14M10 0V14M17 0V14",
  "-": "M0 4H20M0 10H20",
  "+": "M3 0V14M10 0V14M17 0V14M0 4H20M0 10H20",
};
const TINTS = ["#f4f6f8", "#fdf3e7", "#eef4fb", "#f8eef6", "#eff7f0"];
const EXTRAPOLATED = "distribution factors extrapolated";

/** Each cause keeps its look while the controls are worked. */
const causesSeen = [];

function hatchOf(cause) {
  if (!causesSeen.includes(cause)) causesSeen.push(cause);
  const [place, shapes] = [causesSeen.indexOf(cause), Object.keys(HATCHES)];
  return {
    shape: shapes[place % shapes.length],
    bgcolor: TINTS[place % TINTS.length],
    fgcolor: "#8793a0",
    size: 8,
    solidity: 0.12,
  };
}

/** A colour for each of a variable's flags. The checks that most often govern have those of the run's figures. */
function categoryColours(variable) {
  const present = [...new Set(variable.values)].sort((a, b) => a - b).map((flag) => variable.flags[flag]);
  const order = [...new Set([...(variable.flags.includes("bending") ? USUAL_CHECKS : []), ...present])];
  return variable.flags.map((name) => PALETTE[Math.max(order.indexOf(name), 0) % PALETTE.length]);
}

function finiteEnds(values) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return sorted.length ? [sorted[0], sorted.at(-1)] : [0, 1];
}

/** The ends of a scale for these values. A few very large ones do not wash out the rest. */
function scaleEnds(variable, values) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  if (!sorted.length) return [0, 1];
  const [low, usual, high] = [0, 0.98, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  if (variable.centre !== null) {
    const reach = Math.max(variable.centre - low, high - variable.centre, 0.01);
    return [variable.centre - reach, variable.centre + reach];
  }
  const top = usual > low && high - low > 2 * (usual - low) ? usual : high;
  return [low, top > low ? top : low + (Math.abs(low) || 1) / 100];
}

function colourScale(variable, values) {
  if (variable.flags.length) {
    const colours = categoryColours(variable);
    const colorscale = colours.flatMap((colour, i) => [
      [i / colours.length, colour],
      [(i + 1) / colours.length, colour],
    ]);
    return { colorscale, zmin: -0.5, zmax: colours.length - 0.5, showscale: false };
  }
  const [zmin, zmax] = scaleEnds(variable, values);
  const colorscale =
    variable.centre === null ? "Viridis" : DIVERGING.map((colour, i) => [i / (DIVERGING.length - 1), colour]);
  return { colorscale, zmin, zmax, showscale: true };
}

function legendEntry(text, ...drawing) {
  return element("li", {}, shape("svg", { viewBox: "0 0 20 14" }, ...drawing), text);
}

function swatch(fill) {
  return shape("rect", { width: 20, height: 14, fill, stroke: "#8793a0" });
}

function hatchEntry(cause) {
  const hatch = hatchOf(cause);
  return legendEntry(cause, swatch(hatch.bgcolor), shape("path", { d: HATCHES[hatch.shape], stroke: hatch.fgcolor }));
}

function dotsEntry(text) {
  const dots = [4, 10, 16].flatMap((cx) => [4, 10].map((cy) => shape("circle", { cx, cy, r: 1.5, fill: DOTS })));
  return legendEntry(text, swatch("white"), ...dots);
}

function starEntry(text) {
  return legendEntry(
    text,
    shape("path", { d: "M10 0l1.8 5.2h5.4l-4.4 3.3 1.7 5.3L10 10.5l-4.5 3.3 1.7-5.3-4.4-3.3h5.4z", fill: RED }),
  );
}
