// The card beside the map: the girder at one point or, where there is none, the reason and what the rules permit.

const IN_DRAWING = /^(weight|depth|governing|excluded_by|(web|stiffener|(bottom_)?flange)_(width|thickness))$/;

function hasGirder(grid, point) {
  return Number.isFinite(grid.get("weight", point));
}

function showCard(grid, view, point, chosen) {
  const sized = hasGirder(grid, point);
  const stop = obstacle(grid, grid.variable.weight ?? view.value, point);
  const cause = stop && grid.variable[stop.cause].flags[stop.flag];
  byId("card").classList.toggle("blocked", Boolean(stop));
  byId("headline").replaceChildren(...headline(grid, point, cause));
  byId("place").replaceChildren(...placeOf(grid.varying, point));
  byId("verdict").textContent = stop
    ? causeSentence(grid, cause)
    : grid.variable.flange_butt_welds
      ? "The section is that of its heaviest piece."
      : "";
  byId("section").toggleAttribute("hidden", !sized);
  if (sized) {
    const compared = chosen !== point && hasGirder(grid, chosen) ? platesAt(grid, chosen) : null;
    drawSection(platesAt(grid, point), compared, grid.variable.depth.unit);
  }
  const checks = sized ? grid.variables.filter((one) => one.check && !Number.isNaN(grid.at(one, point))) : [];
  const caption = checks.length ? [element("caption", {}, "Utilisations")] : [];
  byId("utilisations").replaceChildren(...caption, ...checks.map((one) => utilisationRow(grid, one, point)));
  byId("compared").replaceChildren(...comparedRows(grid, point));
  const groups = [sized ? "girder" : "", !grid.variable.weight || !view.value.needs.length ? "permitted" : ""];
  const facts = grid.variables.filter((one) => groups.includes(one.group) && !IN_DRAWING.test(one.name));
  byId("facts").replaceChildren(...facts.map((one) => factRow(grid, one, point)));
}

function headline(grid, point, cause) {
  const { weight } = grid.variable;
  if (!weight) return [cause ? "Not permitted" : "Permitted"];
  if (cause) return [cause === "outside surface" ? "Not sized" : "No girder"];
  const governs = element("small", { class: "muted" }, ` ${grid.flag("governing", point)} governs`);
  return [element("span", { "data-name": "weight" }, valueText(grid, weight, grid.at(weight, point))), governs];
}

function causeSentence(grid, cause) {
  if (!grid.variable.weight) return `The limit on ${cause} is exceeded.`;
  if (cause === "outside surface")
    return "Its panels lie outside the response surface, so the limits on its web are not known.";
  return grid.variable.proven_optimal
    ? `The nearest girder of stock plates fails ${cause}.`
    : `No depth of this shape passes ${cause}.`;
}

function utilisationRow(grid, variable, point) {
  const value = grid.at(variable, point);
  const gauge = element("div", { class: "gauge" }, element("div", { style: `width: ${100 * Math.min(value, 1)}%` }));
  return element(
    "tr",
    { class: variable.check === grid.flag("governing", point) ? "governs" : "" },
    element("th", {}, variable.check),
    element("td", {}, gauge),
    element("td", { "data-name": variable.name }, valueText(grid, variable, value)),
  );
}

/** For each of the other rule sets: its weight, that over the study's own, and what governs or forbids it. */
function comparedRows(grid, point) {
  const rows = grid.variables
    .filter((one) => one.name.startsWith("weight_ratio"))
    .map((ratio) => {
      const { weight, cause, rules } = ratio.needs[1];
      const cells = [weight, ratio.name, cause].map((name) =>
        element("td", { "data-name": name }, valueText(grid, grid.variable[name], grid.get(name, point))),
      );
      return element("tr", {}, element("th", {}, rules), ...cells);
    });
  const header = ["Other rules", "weight", "ratio", "limited by"].map((text) => element("th", { scope: "col" }, text));
  return rows.length ? [element("tr", {}, ...header), ...rows] : [];
}

function factRow(grid, variable, point) {
  const text = valueText(grid, variable, grid.at(variable, point));
  return element(
    "tr",
    {},
    element("th", {}, ...typeset(variable.label)),
    element("td", { "data-name": variable.name }, text),
  );
}
