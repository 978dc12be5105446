// The map, drawn by plotly. With no second axis it is a line, over a clear strip of cells that takes the pointer.

const MOST_TICKS = 12;
const CLEAR = "rgba(0,0,0,0)";
const IS_TOUCHED = matchMedia("(pointer: coarse)").matches;
const MAP_SETTINGS = { displayModeBar: false, responsive: false, showTips: false, doubleClick: "reset" };

function edgesOf(values) {
  if (values.length === 1) return [-0.05, 0.05].map((share) => values[0] + share * (Math.abs(values[0]) || 1));
  const middles = values.slice(1).map((value, i) => (value + values[i]) / 2);
  return [2 * values[0] - middles[0], ...middles, 2 * values.at(-1) - middles.at(-1)];
}

class MapPlot {
  /** `onHover` gets the cell under the pointer, or null; `onChoose` one that is clicked or tapped. */
  constructor(grid, onHover, onChoose) {
    Object.assign(this, { grid, onHover, onChoose, node: byId("map"), listening: false });
  }

  async draw(view, cells, oneScale) {
    Object.assign(this, { view, cells, across: edgesOf(view.x.values), up: view.y ? edgesOf(view.y.values) : [0, 1] });
    const { grid } = this;
    const flat = cells.flat();
    const causes = [...new Set(flat.map((cell) => cell.cause))].filter(Boolean);
    const isDoubtful = (cell) => !cell.cause && view.value.needs.length > 0 && grid.get("extrapolated", cell.point) > 0;
    const lightest = lightestCell(grid, view.value, cells);
    const values = oneScale ? view.value.values : flat.map((cell) => cell.value);
    const traces = [
      this.cellsTrace(values),
      ...this.contours(),
      ...causes.map((cause) => this.region((cell) => cell.cause === cause, hatchOf(cause))),
      this.region(isDoubtful, { shape: ".", bgcolor: CLEAR, fgcolor: RED, size: 7, solidity: 0.12 }),
      ...(this.isLine ? [this.line()] : []),
      ...(lightest ? [this.star(lightest)] : []),
    ];
    this.drawLegend(flat, causes, flat.some(isDoubtful), lightest);
    await Plotly.react(this.node, traces, this.layout(oneScale), MAP_SETTINGS);
    if (!this.listening) this.listen();
  }

  get isLine() {
    return !this.view.y && !this.view.value.flags.length;
  }

  get isNarrow() {
    return this.node.clientWidth < 480;
  }

  listen() {
    const cellOf = (event) => {
      const [row, column] = event.points[0].pointNumber;
      return this.cells[row][column];
    };
    this.node.on("plotly_hover", (event) => this.onHover(cellOf(event)));
    this.node.on("plotly_unhover", () => this.onHover(null));
    this.node.on("plotly_click", (event) => this.onChoose(cellOf(event)));
    this.listening = true;
  }

  get heights() {
    return this.cells.map((row) => row.map((cell) => (cell.cause ? null : cell.value)));
  }

  get numberFormat() {
    return this.grid.grouped ? ",~r" : "~r";
  }

  cellsTrace(values) {
    const { value } = this.view;
    const title = { text: forPlotly(withUnit(value.label, value.unit)), side: "right" };
    const colorbar = { thickness: this.isNarrow ? 9 : 14, outlinewidth: 0, xpad: 4, ypad: 0, x: 1.005, tickformat: this.numberFormat };
    const colours = this.isLine ? { colorscale: [[0, CLEAR], [1, CLEAR]], showscale: false } : colourScale(value, values);
    if (this.cells.flat().every((cell) => cell.cause)) colours.showscale = false;
    const placed = { x: this.across, y: this.up, z: this.heights };
    return { type: "heatmap", ...placed, ...colours, colorbar: { ...colorbar, ...(this.isNarrow ? {} : { title }) }, hoverinfo: "none" };
  }

  contours() {
    return [];
  }

  /** The cells that pass a test, as one filled outline of each run of them along a row. */
  region(includes, fillpattern) {
    const [x, y] = [[], []];
    for (const [row, cells] of this.cells.entries()) {
      const [low, high] = this.up.slice(row, row + 2);
      let start = null;
      for (let column = 0; column <= cells.length; column++) {
        const inside = column < cells.length && includes(cells[column]);
        if (inside) start ??= column;
        else if (start !== null) {
          const [left, right] = [this.across[start], this.across[column]];
          x.push(left, right, right, left, left, null);
          y.push(low, low, high, high, low, null);
          start = null;
        }
      }
    }
    return { type: "scatter", mode: "none", x, y, fill: "toself", fillcolor: CLEAR, fillpattern, hoverinfo: "skip" };
  }

  line() {
    const mode = this.cells[0].length > 60 ? "lines" : "lines+markers";
    const look = { line: { color: PALETTE[0], width: 2 }, marker: { size: 7 } };
    return { type: "scatter", mode, x: this.view.x.values, y: this.heights[0], yaxis: "y2", ...look, hoverinfo: "skip" };
  }

  star(cell) {
    const y = this.isLine ? cell.value : (this.view.y?.values[cell.row] ?? 0.5);
    const marker = { symbol: "star", size: 15, color: RED, line: { color: "white", width: 1 } };
    const placed = { x: [this.view.x.values[cell.column]], y: [y], yaxis: this.isLine ? "y2" : "y" };
    return { type: "scatter", mode: "markers", ...placed, marker, cliponaxis: false, hoverinfo: "skip" };
  }

  drawLegend(cells, causes, anyDoubtful, lightest) {
    const { value } = this.view;
    const shown = value.flags.length ? new Set(cells.filter((cell) => !cell.cause).map((cell) => cell.value)) : [];
    const colours = value.flags.length ? categoryColours(value) : [];
    const weight = lightest && this.grid.variable[value.needs[0].weight];
    byId("legend").replaceChildren(
      ...[...shown].sort((a, b) => a - b).map((flag) => legendEntry(value.flags[flag], swatch(colours[flag]))),
      ...causes.map(hatchEntry),
      ...(anyDoubtful ? [dotsEntry(EXTRAPOLATED)] : []),
      ...(lightest ? [starEntry(`lightest here: ${valueText(this.grid, weight, this.grid.at(weight, lightest.point))}`)] : []),
    );
  }

  axisLayout(axis, edges) {
    const ticks = { tickvals: axis.values, ticktext: axis.values.map((_, i) => tickText(axis, i)) };
    const isEven = edges.slice(1).every((edge, i) => edge - edges[i] > (edges.at(-1) - edges[0]) / (this.isNarrow ? 9 : 16));
    return {
      ...this.frame(withUnit(axis.label, axis.unit)),
      range: [edges[0], edges.at(-1)],
      ...(axis.values.length <= MOST_TICKS && isEven ? ticks : { tickprefix: axis.prefix, tickformat: "~r" }),
    };
  }

  frame(label) {
    const title = { text: forPlotly(label), standoff: 6, font: { size: this.isNarrow ? 12 : 13 } };
    return { title, automargin: true, showgrid: false, zeroline: false, showline: true, linecolor: "#8793a0", ticks: "outside", ticklen: 4 };
  }

  layout(oneScale) {
    const { x, y, value } = this.view;
    const layout = {
      width: this.node.clientWidth,
      height: this.node.clientHeight,
      margin: { l: 10, r: 10, t: 8, b: 10 },
      font: { family: getComputedStyle(this.node).fontFamily, size: this.isNarrow ? 11 : 12, color: INK },
      showlegend: false,
      hovermode: "closest",
      dragmode: IS_TOUCHED ? false : "zoom",
      uirevision: `${x.name} ${y?.name}`,
      xaxis: this.axisLayout(x, this.across),
      yaxis: y ? this.axisLayout(y, this.up) : { range: this.up, visible: false, fixedrange: true },
    };
    if (this.isLine) {
      const [low, high] = finiteEnds(oneScale ? value.values : this.cells[0].map((cell) => cell.value));
      const spare = 0.06 * (high - low || Math.abs(high) || 1);
      const scale = { range: [low - spare, high + spare], fixedrange: true, tickformat: this.numberFormat };
      layout.yaxis2 = { ...this.frame(withUnit(value.label, value.unit)), ...scale, overlaying: "y", showgrid: true, gridcolor: "#e2e6ea" };
    }
    return layout;
  }

  /** Frames the chosen cell, and any other that the pointer is on. */
  frameCells(chosen, hovered) {
    const box = (cell, color, width) => ({
      type: "rect",
      x0: this.across[cell.column],
      x1: this.across[cell.column + 1],
      y0: this.up[cell.row],
      y1: this.up[cell.row + 1],
      line: { color, width: this.isLine ? 0 : width },
      fillcolor: this.isLine ? `${color}14` : CLEAR,
    });
    const shapes = [box(chosen, "#ffffff", 4.5), box(chosen, "#e69f00", 2.5), ...(hovered ? [box(hovered, INK, 3), box(hovered, "#ffffff", 1)] : [])];
    return Plotly.relayout(this.node, { shapes });
  }
}

function finiteEnds(values) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return sorted.length ? [sorted[0], sorted.at(-1)] : [0, 1];
}
