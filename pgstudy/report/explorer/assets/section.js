// A girder's cross-section, to scale, with its sizes beside it.

const DRAWING = { middle: 126, beside: 41, top: 8, width: 80, height: 170, labels: 182 };

/** The plates at a point, each with a `width` and a `thickness`. The web's width is its depth. */
function platesAt(grid, point) {
  const plate = (width, thickness) =>
    grid.variable[width] && { width: grid.get(width, point), thickness: grid.get(thickness, point) };
  const top = plate("flange_width", "flange_thickness");
  return {
    web: plate("depth", "web_thickness"),
    top,
    bottom: plate("bottom_flange_width", "bottom_flange_thickness") ?? top,
    stiffener: plate("stiffener_width", "stiffener_thickness"),
  };
}

/** Rectangles about the web's centre line, upwards from the girder's underside. */
function rectanglesOf({ web, top, bottom }) {
  return {
    top: { width: top.width, low: bottom.thickness + web.width, height: top.thickness },
    web: { width: web.thickness, low: bottom.thickness, height: web.width },
    bottom: { width: bottom.width, low: 0, height: bottom.thickness },
  };
}

/** A stock size in inches reads as a fraction. */
function sizeText(value, unit) {
  const parts = Math.round(value * 32);
  if (unit !== "in" || Math.abs(value * 32 - parts) > 1e-9 || parts % 32 === 0) return number(value);
  const common = [16, 8, 4, 2, 1].find((factor) => parts % factor === 0);
  return `${Math.floor(parts / 32) || ""} ${(parts % 32) / common}/${32 / common}`.trim();
}

/** `chosen` is another girder's plates, which are drawn beside them to the same scale; or null. */
function drawSection(plates, chosen, unit) {
  const [own, other] = [rectanglesOf(plates), chosen ? Object.values(rectanglesOf(chosen)) : []];
  const stiffeners = plates.stiffener ? [{ ...own.web, width: 2 * plates.stiffener.width + plates.web.thickness }] : [];
  const all = [...Object.values(own), ...other, ...stiffeners];
  const scale = Math.min(...all.flatMap((one) => [DRAWING.width / one.width, DRAWING.height / (one.low + one.height)]));
  const level = (height) => DRAWING.top + DRAWING.height - scale * height;
  const box = ({ width, low, height }, attributes, middle = DRAWING.middle) =>
    shape("rect", {
      x: middle - (scale * width) / 2,
      y: level(low + height),
      width: scale * width,
      height: scale * height,
      ...attributes,
    });
  const label = (part, name, y, rectangle, share = 0.5) => {
    const sizes = `${sizeText(plates[part].width, unit)} × ${sizeText(plates[part].thickness, unit)} ${unit}`;
    const from = {
      x1: DRAWING.middle + (scale * rectangle.width) / 2 + 1,
      y1: level(rectangle.low + share * rectangle.height),
    };
    return [
      shape("line", { ...from, x2: DRAWING.labels - 4, y2: y, class: "leader" }),
      shape("text", { x: DRAWING.labels, y: y - 3, class: "name" }, name),
      shape("text", { x: DRAWING.labels, y: y + 10, "data-plate": part }, sizes),
    ];
  };
  byId("section").replaceChildren(
    ...stiffeners.map((one) => box(one, { class: "stiffener" })),
    ...other.map((one) => box(one, { class: "chosen" }, DRAWING.beside)),
    chosen ? shape("text", { x: DRAWING.beside, y: 189, class: "name", "text-anchor": "middle" }, "chosen") : "",
    ...Object.entries(own).map(([part, one]) => box(one, { class: "plate", "data-part": part })),
    ...label("top", "Top flange", 14, own.top),
    ...label("web", "Web", stiffeners.length ? 68 : 95, own.web, stiffeners.length ? 0.65 : 0.5),
    ...stiffeners.flatMap((one) => label("stiffener", "Stiffeners, in pairs", 122, one, 0.35)),
    ...label("bottom", "Bottom flange", 176, own.bottom),
  );
}
