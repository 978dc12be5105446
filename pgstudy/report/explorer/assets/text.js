// Numbers and symbols as people read them. Text reaches the page as text nodes, and never as markup.

const SUBSCRIPT = /(?<=(?:^|[^a-z])\p{L})_([A-Za-z0-9]+)/u;
const SVG = "http://www.w3.org/2000/svg";

function byId(id) {
  return document.getElementById(id);
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(SVG, tag), attributes, children);
}

/** The nodes of a text in which F_y stands for a subscript. */
function typeset(text) {
  return text.split(SUBSCRIPT).map((part, i) => (i % 2 ? element("sub", {}, part) : part));
}

/** The same in plotly's own markup. */
function forPlotly(text) {
  return element("span", {}, ...typeset(text)).innerHTML;
}

/** A menu cannot show subscripts, so it leaves those symbols out. */
function forMenu(text) {
  return text
    .split(" ")
    .filter((word) => !SUBSCRIPT.test(word))
    .join(" ");
}

function withUnit(label, unit) {
  return unit ? `${label} (${unit})` : label;
}

/** Values are cut short, so one that seems to lie halfway was above that, and rounds up. */
function fixed(value, decimals) {
  return (value * (1 + 1e-12)).toFixed(decimals);
}

/** So many significant digits or the whole part, whichever is longer, with no trailing zeros. */
function number(value, digits = 4, grouped = false) {
  if (value < 0) return `−${number(-value, digits, grouped)}`;
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "none" : "∞";
  if (value < 1e-9) return "0";
  const decimals = Math.max(digits - 1 - Math.floor(Math.log10(value)), 0);
  const [whole, part = ""] = fixed(value, decimals).split(".");
  return [grouped ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole, part.replace(/0+$/, "")].filter(Boolean).join(".");
}

function valueText(grid, variable, value) {
  if (variable.flags.length) return variable.flags[value] ?? "none";
  if (!Number.isFinite(value)) return number(value);
  return variable.check ? fixed(value, 3) : `${number(value, 4, grid.grouped)} ${variable.unit}`.trim();
}

function tickText(axis, index) {
  const value = axis.values[index];
  return value === 0 && axis.zero ? axis.zero : axis.prefix + number(value, 5);
}

function axisText(axis, index) {
  const text = tickText(axis, index);
  return text === axis.zero ? text : `${text} ${axis.unit}`.trim();
}

function setting(axis, index) {
  return `${axis.symbol} = ${axisText(axis, index)}`;
}

/** Nodes for a list of settings, which breaks only between them. */
function listed(texts) {
  return texts.flatMap((text, i) => [
    i ? " " : "",
    element("span", { class: "whole" }, ...typeset(text), i < texts.length - 1 ? "," : ""),
  ]);
}

function placeOf(axes, point) {
  return listed(axes.map((axis) => setting(axis, point[axis.name])));
}
