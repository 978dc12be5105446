// The page's state, and its start.

class Explorer {
  constructor(grid) {
    this.grid = grid;
    const [value] = grid.variables;
    const relevant = grid.varying.filter((axis) => value.axes.includes(axis.name));
    const [x = grid.axes[0], y = null] = new Set([...relevant, ...grid.varying]);
    const point = Object.fromEntries(grid.axes.map((axis) => [axis.name, 0]));
    this.view = { value, x, y, point, over: new Set(), oneScale: false };
    if (grid.variable.weight) this.view.point = this.lightest();
    this.map = new MapPlot(
      grid,
      (cell) => this.hover(cell),
      (cell) => this.choose(cell),
    );
  }

  /** The point with the lightest girder of all, under the rules to which the value belongs. */
  lightest() {
    return lightestAlong(
      this.grid,
      this.view.value.needs.length === 1 ? this.view.value : this.grid.variable.weight,
      this.grid.varying,
      this.view.point,
    );
  }

  get chosen() {
    const { x, y, point } = this.view;
    return this.cells[y ? point[y.name] : 0][point[x.name]];
  }

  async change(changes = {}) {
    const view = Object.assign(this.view, changes);
    ({ cells: this.cells, hidden: this.hidden } = sliceOf(this.grid, view));
    const drawn = this.map.draw(view, this.cells, view.oneScale);
    this.choose(this.chosen);
    await drawn;
  }

  /** The two axes change places if one is given the other's. */
  setAxis(side, axis) {
    const other = side === "x" ? "y" : "x";
    const spare = this.view[side] ?? this.grid.varying.find((one) => one !== axis);
    this.change({ [side]: axis, ...(axis === this.view[other] ? { [other]: spare } : {}) });
  }

  slide(name, index) {
    this.view.over.delete(name);
    this.change({ point: { ...this.view.point, [name]: index } });
  }

  takeLightest(name, isTaken) {
    this.view.over[isTaken ? "add" : "delete"](name);
    this.change();
  }

  step(columns, rows) {
    const { row, column } = this.chosen;
    this.choose(this.cells[row + rows]?.[column + columns] ?? this.chosen);
  }

  choose(cell) {
    this.view.point = cell.point;
    showControls(this.grid, this.view, cell.point);
    showStudy(this.grid, cell.point);
    byId("study").dataset.cell = `${cell.column} ${cell.row}`;
    this.show(cell);
  }

  hover(cell) {
    if ((cell ?? this.chosen) !== this.shown) this.show(cell ?? this.chosen);
  }

  show(cell) {
    const { grid, view, chosen } = this;
    this.shown = cell;
    const text = element("strong", { id: "reading" }, cell.cause || valueText(grid, view.value, cell.value));
    const over = this.hidden.length
      ? typeset(
          `; ${grid.variable.weight ? "lightest" : "least"} over ${this.hidden.map((axis) => axis.symbol).join(", ")}`,
        )
      : [];
    const place = element(
      "span",
      { class: "muted" },
      " at ",
      ...placeOf([view.x, view.y].filter(Boolean), cell.point),
      ...over,
    );
    byId("readout").replaceChildren(...(cell.cause.includes(":") ? [] : typeset(`${view.value.label}: `)), text, place);
    showCard(grid, view, cell.point, chosen.point);
    byId("card").dataset.cell = `${cell.column} ${cell.row}`;
    this.map.markCells(chosen, cell === chosen ? null : cell);
  }
}

function countOf(axes, length) {
  return axes.reduce((count, axis) => count * length(axis), 1);
}

function describe(grid) {
  const [stored, kept] = [(axis) => axis.stored, (axis) => axis.values.length].map((length) =>
    countOf(grid.axes, length),
  );
  const count = (value) => number(value, 1, true);
  const hint =
    grid.variable.weight &&
    (IS_TOUCHED
      ? "Tap a cell for its girder and its check study."
      : "Point at a cell for its girder, and click for its check study. Drag to zoom, double-click to go back.");
  byId("subtitle").textContent = [grid.rules, `${count(stored)} point${stored > 1 ? "s" : ""}`, hint]
    .filter(Boolean)
    .join(" · ");
  const notes = [...grid.notes];
  if (kept < stored) {
    const axes = grid.axes.filter((axis) => axis.values.length < axis.stored);
    const cuts = axes
      .map((axis) => `${count(axis.values.length)} of ${count(axis.stored)} values of ${axis.symbol}`)
      .join(", ");
    const lightest = grid.variable.weight
      ? "The lightest girder is among them, and “lightest over it”"
      : "“Least over it”";
    notes.unshift(
      `Thinned to ${count(kept)} points to keep this file small: ${cuts}. ${lightest} is over the kept points. The store has them all.`,
    );
  }
  byId("notes").append(...notes.map((note) => element("p", {}, ...typeset(note))));
}

async function start() {
  const grid = await Grid.read();
  const explorer = new Explorer(grid);
  describe(grid);
  buildControls(explorer);
  byId("lightest").hidden = !hasGirder(grid, explorer.view.point) || !grid.varying.length;
  byId("place").classList.toggle("long", grid.varying.length > 3);
  byId("study").hidden = !grid.variable.weight;
  await explorer.change();
  document.body.dataset.state = "ready";
  addEventListener("resize", () => explorer.change());
}

start().catch((error) => {
  document.body.dataset.state = "failed";
  byId("status").textContent =
    `These results cannot be shown (${error.message}). The page needs a browser from 2023 or later.`;
  throw error;
});
