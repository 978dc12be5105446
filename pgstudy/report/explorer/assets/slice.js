// What each cell of the map stands for.
//
// A view has the `value` that is shown, the axes `x` and `y` (null for a line), the `point` at which the sliders and
// the chosen cell stand, and the set of axes `over` which the lightest girder is taken.

/** What forbids a variable's value at a point, as the cause's variable and flag; or null. */
function obstacle(grid, variable, point) {
  if (!variable.needs.length) {
    const flag = grid.get("excluded_by", point);
    return flag > 0 ? { cause: "excluded_by", flag } : null;
  }
  const lacking = variable.needs.find((girder) => Number.isNaN(grid.get(girder.weight, point)));
  return lacking ? { ...lacking, flag: grid.get(lacking.cause, point) } : null;
}

/** Calls `visit` at every setting of these axes, with one point that it changes in place. */
function eachPoint(axes, point, visit, level = 0) {
  if (level === axes.length) return visit(point);
  const { name, values } = axes[level];
  for (point[name] = 0; point[name] < values.length; point[name]++) eachPoint(axes, point, visit, level + 1);
}

/**
 * The point with the lightest girder along these axes or, where there are no girders, with the least value.
 * If all are forbidden, it is the one with the last cause, which stops the girder that gets furthest.
 */
function lightestAlong(grid, variable, axes, start) {
  if (!axes.length) return { ...start };
  const ranked = variable.needs.length || !grid.variable.weight ? variable : grid.variable.weight;
  const measure = grid.variable[ranked.needs[0]?.weight] ?? ranked;
  let [best, least, furthest] = [{ ...start }, Infinity, -1];
  eachPoint(axes, { ...start }, (point) => {
    const stop = obstacle(grid, ranked, point);
    if (!stop && grid.at(measure, point) < least) [best, least] = [{ ...point }, grid.at(measure, point)];
    else if (stop && least === Infinity && stop.flag > furthest) [best, furthest] = [{ ...point }, stop.flag];
  });
  return best;
}

function sliderAxes(grid, view) {
  return grid.varying.filter((axis) => axis !== view.x && axis !== view.y);
}

/** The `cells` row by row, each with its `point`, and its `value` or else the `cause` that it has none. */
function sliceOf(grid, view) {
  const hidden = sliderAxes(grid, view).filter((axis) => view.over.has(axis.name));
  const rows = view.y ? view.y.values.map((_, row) => ({ [view.y.name]: row })) : [{}];
  const cells = rows.map((setting, row) =>
    view.x.values.map((_, column) => {
      const point = lightestAlong(grid, view.value, hidden, { ...view.point, ...setting, [view.x.name]: column });
      const stop = obstacle(grid, view.value, point);
      const value = stop ? NaN : grid.at(view.value, point);
      const cause = stop ? causeText(grid, stop) : Number.isFinite(value) ? "" : "no value";
      return { row, column, point, value, cause };
    }),
  );
  return { cells, hidden };
}

function causeText(grid, stop) {
  const [name, under] = [grid.variable[stop.cause].flags[stop.flag], stop.rules ? ` under ${stop.rules}` : ""];
  return name === "outside surface" ? `not sized${under}: outside the response surface` : `infeasible${under}: ${name}`;
}

/** The cell with the lightest girder, if the value belongs to one girder and a cell has one. */
function lightestCell(grid, variable, cells) {
  if (variable.needs.length !== 1) return null;
  const weight = (cell) => grid.get(variable.needs[0].weight, cell.point);
  const sized = cells.flat().filter((cell) => !Number.isNaN(weight(cell)));
  return sized.reduce((best, cell) => (best && weight(best) <= weight(cell) ? best : cell), null);
}
