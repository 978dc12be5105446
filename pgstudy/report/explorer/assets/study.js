// The check study of the chosen point: its text, and copying or saving that.

const DIGITS = 6;
// A sweep's girder only just passes, so it grows by more than its sizes are rounded. Its stiffeners grow by more still.
const GROWTH = 1 + 3e-5;
const STIFFENER_GROWTH = 1 + 3e-4;
const STOCK_SHARE = 0.7;
const COMMENT_WIDTH = 110;

/** Widths are rounded down and thicknesses up, so that no plate is more slender than on the map. */
function roundedPlate({ width, thickness }, growth) {
  const rounded = (value, direction) => {
    const step = 10 ** (Math.floor(Math.log10(value)) + 1 - DIGITS);
    return direction(value / step) * step;
  };
  return { width: rounded(width * growth, Math.floor), thickness: rounded(thickness * growth * (1 + 1e-6), Math.ceil) };
}

/**
 * Between whole panels, the map's plate. A shorter panel can ask for more, so there the check is left to size one from
 * stock; unless that may have none large enough, and then the map's is enlarged by more than any rules ask.
 */
function stiffenerPlate(plate, share, largest) {
  const enlarged = roundedPlate(plate, STIFFENER_GROWTH * share ** -0.75);
  const isInStock = ["width", "thickness"].every((size) => enlarged[size] < STOCK_SHARE * largest[size]);
  return share < 1 && isInStock ? null : enlarged;
}

/** The rest of a sweep's [girder] table. */
function sizedGirder(grid, point) {
  const { sized } = grid.studies;
  const stored = platesAt(grid, point);
  const [web, top, bottom] = [stored.web, stored.top, stored.bottom].map((plate) => roundedPlate(plate, GROWTH));
  const length = (value, digits = DIGITS) => `"${number(value, digits)} ${grid.variable.depth.unit}"`;
  const sizes = (plate, name = "width") => `${name} = ${length(plate.width)}, thickness = ${length(plate.thickness)}`;
  const plate = (one, name) => {
    const steel = grid.at(sized.steels, point).findLast(([thickness]) => one.thickness > thickness);
    return `{ ${sizes(one, name)}${steel ? `, yield_stress = "${steel[1]}"` : ""} }`;
  };
  const flanges =
    plate(top) === plate(bottom)
      ? [`flange = ${plate(top)}`]
      : [`top_flange = ${plate(top)}`, `bottom_flange = ${plate(bottom)}`];

  const fixed = grid.at(sized.fixed, point);
  const spacing = grid.axis.alpha.values[point.alpha] * stored.web.width;
  const places = stiffenerLayout(fixed, spacing, grid.get("end_panel_length", point));
  // Places have enough decimals that their rounding lengthens no panel by more than the web has grown.
  const decimals = Math.ceil(-Math.log10(1e-5 * Math.min(spacing, grid.get("end_panel_length", point))));
  const rows = places.map(({ place, share }) => {
    const position = `position = ${length(place, decimals + Math.floor(Math.log10(place)) + 1)}`;
    const own = stiffenerPlate(stored.stiffener, sized.plateServesAll ? 1 : share, sized.largestInStock);
    return `    { ${own ? `${position}, ${sizes(own)}` : position} },`;
  });
  return sized.start + [`web = ${plate(web, "depth")}`, ...flanges, "stiffeners = [", ...rows, "]", ""].join("\n");
}

function commented(text) {
  const lines = text.match(new RegExp(`\\S.{0,${COMMENT_WIDTH}}(?=\\s|$)`, "g")) ?? [];
  return lines.map((line) => `# ${line}\n`).join("");
}

/** The study's `text` and a `note` on it. Where there is no study, the note says why. */
function studyAt(grid, point) {
  const { studies, variable } = grid;
  if (variable.weight && !hasGirder(grid, point))
    return { text: "", note: "This point has no girder. Choose one that has." };
  const refusal = grid.at(studies.refusal, point);
  if (refusal) return { text: "", note: refusal };
  const place = grid.varying.map((axis) => setting(axis, point[axis.name])).join(", ");
  const weight = valueText(grid, variable.weight, grid.get("weight", point));
  const note = grid.at(studies.remark, point);
  const head = commented(`The girder ${place ? `at ${place}, ` : ""}of ${weight} on the map.`);
  const command = `# To check it: pgstudy run ${studyName(grid, point)}\n`;
  const tables = studies.tables.map((part) => grid.at(part, point));
  return {
    text: [head, command, commented(note), ...tables, studies.sized ? sizedGirder(grid, point) : ""].join(""),
    note,
  };
}

function studyName(grid, point) {
  const values = grid.varying.map((axis) => number(axis.values[point[axis.name]], 5).replace(".", "p"));
  return `${["check", ...values].join("-")}.toml`;
}

function showStudy(grid, point) {
  const { text, note } = studyAt(grid, point);
  byId("study-place").replaceChildren(...(grid.varying.length ? ["at ", ...placeOf(grid.varying, point)] : []));
  byId("study-note").textContent = note;
  Object.assign(byId("study-text"), { value: text, hidden: !text });
  byId("copy").textContent = "Copy";
  byId("copy").disabled = byId("save").disabled = !text;
  byId("copy").onclick = () => copyStudy(text);
  byId("save").onclick = () => saveStudy(text, studyName(grid, point));
}

async function copyStudy(text) {
  let copied = true;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    byId("study-text").select(); // some browsers give a local file no clipboard
    copied = document.execCommand("copy");
  }
  byId("copy").textContent = copied ? "Copied" : "Press Ctrl+C";
}

function saveStudy(text, name) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
