// The menus and sliders. Each tells the explorer what was asked, and is then set from its view.

const GROUPS = {
  girder: "The girder",
  compared: "Under other rules",
  utilisation: "Utilisations",
  permitted: "What the rules permit",
};
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

function buildControls(explorer) {
  const { grid } = explorer;
  const options = (things) => things.map((one) => element("option", { value: one.name }, forMenu(one.label)));
  for (const [group, label] of Object.entries(GROUPS)) {
    const members = grid.variables.filter((one) => one.group === group);
    if (members.length) byId("value").append(element("optgroup", { label }, ...options(members)));
  }
  byId("x").append(...options(grid.varying.length ? grid.varying : [explorer.view.x]));
  byId("y").append(
    ...options(grid.varying.length > 1 ? grid.varying : []),
    element("option", { value: "" }, "The value, as a line"),
  );
  byId("sliders").append(...grid.varying.map((axis) => slider(explorer, axis)));
  const constant = grid.axes.filter((axis) => axis.fixed).map((axis) => axis.fixed);
  if (constant.length) byId("fixed").append("Everywhere: ", ...listed(constant));

  byId("value").onchange = (event) => explorer.change({ value: grid.variable[event.target.value] });
  for (const side of ["x", "y"])
    byId(side).onchange = (event) => explorer.setAxis(side, grid.axis[event.target.value] ?? null);
  byId("one-scale").onchange = (event) => explorer.change({ oneScale: event.target.checked });
  byId("lightest").onclick = () => explorer.change({ point: explorer.lightest() });
  byId("controls").onsubmit = (event) => event.preventDefault();
  byId("map").onkeydown = (event) => {
    if (!STEPS[event.key] || event.altKey) return;
    event.preventDefault();
    explorer.step(...STEPS[event.key]);
  };
}

function slider(explorer, axis) {
  const { name } = axis;
  const range = element("input", { id: `at-${name}`, type: "range", min: 0, max: axis.values.length - 1 });
  const over = element("input", { id: `over-${name}`, type: "checkbox" });
  range.oninput = () => explorer.slide(name, range.valueAsNumber);
  over.onchange = () => explorer.takeLightest(name, over.checked);
  return element(
    "div",
    { id: `slider-${name}`, class: "slider" },
    element("label", { for: range.id }, ...typeset(axis.label)),
    range,
    element("output", { id: `setting-${name}`, for: range.id }),
    element("label", { class: "tick" }, over, explorer.grid.variable.weight ? "lightest over it" : "least over it"),
  );
}

/** A slider that gives way to the lightest girder shows where the chosen cell found that. */
function showControls(grid, view, chosen) {
  byId("value").value = view.value.name;
  byId("x").value = view.x.name;
  byId("y").value = view.y?.name ?? "";
  byId("one-scale").disabled = view.value.flags.length > 0;
  const sliding = sliderAxes(grid, view);
  byId("one-scale-row").hidden = !sliding.length;
  for (const axis of grid.varying) {
    const [index, isOver] = [chosen[axis.name], view.over.has(axis.name)];
    byId(`slider-${axis.name}`).hidden = !sliding.includes(axis);
    byId(`slider-${axis.name}`).classList.toggle("over", isOver);
    byId(`over-${axis.name}`).checked = isOver;
    byId(`at-${axis.name}`).value = index;
    byId(`at-${axis.name}`).setAttribute("aria-valuetext", axisText(axis, index));
    byId(`setting-${axis.name}`).textContent = axisText(axis, index);
  }
}
