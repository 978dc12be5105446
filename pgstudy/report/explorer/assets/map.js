// The map, drawn by plotly. With no second axis it is a line, over a clear strip of cells that takes the pointer.

const MOST_TICKS = 12;
const LEAST_FRAME = 24; // pixels
const CLEAR = "rgba(0,0,0,0)";
const IS_TOUCHED = matchMedia("(pointer: coarse)").matches;
const MAP_SETTINGS = { displayModeBar: false, responsive: false, showTips: false, doubleClick: false };

function edgesOf(values) {
  if (values.length === 1) return [-0.05, 0.05].map((share) => values[0] + share * (Math.abs(values[0]) || 1));
  const middles = values.slice(1).map((value, i) => (value + values[i]) / 2);
  return [2 * values[0] - middles[0], ...middles, 2 * values.at(-1) - middles.at(-1)];
}

function ends(edges) {
  return [edges[0], edges.at(-1)];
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
    const regions = causes.map((cause) => [cause, this.runs((cell) => cell.cause === cause)]);
    const traces = [
      this.cellsTrace(values),
      ...contourTraces(view, cells),
      ...regions.map(([cause, runs]) => this.region(runs, hatchOf(cause))),
      this.region(this.runs(isDoubtful), { shape: ".", bgcolor: CLEAR, fgcolor: DOTS, size: 7, solidity: 0.2 }),
      ...(this.isLine ? [this.line()] : []),
      ...(lightest ? [this.star(lightest)] : []),
    ];
    this.drawLegend(flat, causes, flat.some(isDoubtful), lightest);
    const annotations = regions.flatMap((region) => this.regionLabel(...region));
    await Plotly.react(this.node, traces, { ...this.layout(oneScale), annotations }, MAP_SETTINGS);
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
    this.node.on("plotly_doubleclick", () =>
      Plotly.relayout(this.node, { "xaxis.range": ends(this.across), "yaxis.range": ends(this.up) }),
    );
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
    const colorbar = {
      thickness: this.isNarrow ? 9 : 14,
      outlinewidth: 0,
      xpad: 4,
      ypad: 0,
      x: 1.005,
      tickformat: this.numberFormat,
    };
    const colours = this.isLine
      ? {
          colorscale: [
            [0, CLEAR],
            [1, CLEAR],
          ],
          showscale: false,
        }
      : colourScale(value, values);
    if (this.cells.flat().every((cell) => cell.cause)) colours.showscale = false;
    const placed = { x: this.across, y: this.up, z: this.heights };
    return {
      type: "heatmap",
      ...placed,
      ...this.cellTexts(),
      ...colours,
      colorbar: { ...colorbar, ...(this.isNarrow ? {} : { title }) },
      hoverinfo: "none",
    };
  }

  /** Large cells have their values written in them, below any star. */
  cellTexts() {
    const { pixels, view } = this;
    const least = (edges) => Math.min(...edges.slice(1).map((edge, i) => edge - edges[i]));
    if (this.isLine || view.value.flags.length || this.across.length > 30 || this.up.length > 30) return {};
    const textOf = (cell) => valueText(this.grid, { ...view.value, unit: "" }, cell.value);
    const longest = Math.max(...this.cells.flat().map((cell) => textOf(cell).length));
    if (least(this.across) * pixels.x < 7.5 * longest + 6 || least(this.up) * pixels.y < 62) return {};
    const text = this.cells.map((row) => row.map((cell) => (cell.cause ? "" : ` <br> <br> <br>${textOf(cell)}`)));
    return { text, texttemplate: "%{text}", textfont: { size: 11 } };
  }

  /** The rectangles of the cells that pass a test: one for each unbroken run of them along a row. */
  runs(includes) {
    const found = [];
    for (const [row, cells] of this.cells.entries()) {
      let start = null;
      for (let column = 0; column <= cells.length; column++) {
        if (column < cells.length && includes(cells[column])) start ??= column;
        else if (start !== null) {
          found.push({
            left: this.across[start],
            right: this.across[column],
            low: this.up[row],
            high: this.up[row + 1],
          });
          start = null;
        }
      }
    }
    return found;
  }

  region(runs, fillpattern) {
    const x = runs.flatMap(({ left, right }) => [left, right, right, left, left, null]);
    const y = runs.flatMap(({ low, high }) => [low, low, high, high, low, null]);
    return { type: "scatter", mode: "none", x, y, fill: "toself", fillcolor: CLEAR, fillpattern, hoverinfo: "skip" };
  }

  /** About how many pixels a length along each axis takes. */
  get pixels() {
    const room = (edges, length) => length / (edges.at(-1) - edges[0]);
    return {
      x: room(this.across, this.node.clientWidth - (this.isNarrow ? 110 : 150)),
      y: room(this.up, this.node.clientHeight - 55),
    };
  }

  /** The cause, written on its region if that has room for it. */
  regionLabel(cause, runs) {
    const text = cause.replace(/.*: /, "");
    const { pixels } = this;
    const wide = runs.filter(({ left, right }) => (right - left) * pixels.x > 7 * text.length + 20);
    if (wide.reduce((height, { low, high }) => height + (high - low) * pixels.y, 0) < 24) return [];
    const { left, right, low, high } = wide[Math.floor(wide.length / 2)];
    return [
      {
        x: (left + right) / 2,
        y: (low + high) / 2,
        text,
        showarrow: false,
        bgcolor: "rgba(255,255,255,0.9)",
        borderpad: 2,
      },
    ];
  }

  line() {
    const mode = this.cells[0].length > 60 ? "lines" : "lines+markers";
    const look = { line: { color: PALETTE[0], width: 2 }, marker: { size: 7 } };
    return {
      type: "scatter",
      mode,
      x: this.view.x.values,
      y: this.heights[0],
      yaxis: "y2",
      ...look,
      hoverinfo: "skip",
    };
  }

  star(cell) {
    const { xanchor, yanchor, yref } = this.centre(cell);
    const marker = { symbol: "star", size: 15, color: RED, line: { color: "white", width: 1 } };
    const placed = { x: [xanchor], y: [yanchor], yaxis: yref };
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
      ...(lightest
        ? [starEntry(`lightest here: ${valueText(this.grid, weight, this.grid.at(weight, lightest.point))}`)]
        : []),
    );
  }

  axisLayout(axis, edges) {
    const ticks = { tickvals: axis.values, ticktext: axis.values.map((_, i) => tickText(axis, i)) };
    const isEven = edges
      .slice(1)
      .every((edge, i) => edge - edges[i] > (edges.at(-1) - edges[0]) / (this.isNarrow ? 9 : 16));
    return {
      ...this.frame(withUnit(axis.label, axis.unit)),
      range: ends(edges),
      ...(axis.values.length <= MOST_TICKS && isEven ? ticks : { tickprefix: axis.prefix, tickformat: "~r" }),
    };
  }

  frame(label) {
    const title = { text: forPlotly(label), standoff: 6, font: { size: this.isNarrow ? 12 : 13 } };
    return {
      title,
      automargin: true,
      showgrid: false,
      zeroline: false,
      showline: true,
      linecolor: "#8793a0",
      ticks: "outside",
      ticklen: 4,
    };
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
      const scale = {
        range: [low - spare, high + spare],
        fixedrange: true,
        tickmode: "auto",
        tickformat: this.numberFormat,
      };
      layout.yaxis2 = {
        ...this.frame(withUnit(value.label, value.unit)),
        ...scale,
        overlaying: "y",
        showgrid: true,
        gridcolor: "#e2e6ea",
      };
    }
    return layout;
  }

  /** A frame round a cell, or a ring where the cell is small. */
  outline(cell, color, width) {
    const { pixels } = this;
    const [x0, x1, y0, y1] = [
      ...this.across.slice(cell.column, cell.column + 2),
      ...this.up.slice(cell.row, cell.row + 2),
    ];
    const line = { color, width };
    if (!this.isLine && Math.min((x1 - x0) * pixels.x, (y1 - y0) * pixels.y) >= LEAST_FRAME)
      return { type: "rect", x0, x1, y0, y1, line };
    const reach = LEAST_FRAME / 2 - 1;
    const size = { xsizemode: "pixel", ysizemode: "pixel", x0: -reach, x1: reach, y0: -reach, y1: reach };
    return { type: "circle", ...size, ...this.centre(cell), line };
  }

  centre(cell) {
    const isOnLine = this.isLine && !cell.cause;
    const yanchor = isOnLine ? cell.value : (this.view.y?.values[cell.row] ?? 0.5);
    return { xanchor: this.view.x.values[cell.column], yanchor, yref: isOnLine ? "y2" : "y" };
  }

  /** Marks the chosen cell, and any other that the pointer is on. */
  markCells(chosen, hovered) {
    const shapes = [this.outline(chosen, "white", 5), this.outline(chosen, "#e69f00", 2.5)];
    if (hovered) shapes.push(this.outline(hovered, INK, 3), this.outline(hovered, "white", 1));
    return Plotly.relayout(this.node, { shapes });
  }
}
