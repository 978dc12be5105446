// Faint lines of equal value, over a map that is fine enough for them.

const FEWEST_FOR_CONTOURS = 16;
const MOST_FOR_CONTOURS = 130;

/** At most so many of a list's items, evenly chosen. */
function sampled(items) {
  const count = Math.min(items.length, MOST_FOR_CONTOURS);
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** Each null takes the item before it, or the first that there is. With none, the result is null. */
function withoutGaps(items) {
  let last = items.find((item) => item !== null) ?? null;
  return last === null ? null : items.map((item) => (last = item ?? last));
}

/** Plotly is slow to bridge gaps. They are filled here, and the hatching hides the lines that cross them. */
function contourTraces({ x, y, value }, cells) {
  if (!y || value.flags.length || Math.min(x.values.length, y.values.length) < FEWEST_FOR_CONTOURS) return [];
  const z = withoutGaps(
    sampled(cells).map((row) => withoutGaps(sampled(row).map((cell) => (cell.cause ? null : cell.value)))),
  );
  const [low, high] = z ? finiteEnds(z.flat()) : [0, 0];
  if (high - low <= 1e-3 * Math.abs(high)) return [];
  const color = value.centre === null ? "rgba(255,255,255,0.55)" : "rgba(31,41,51,0.45)";
  const look = {
    contours: { coloring: "none" },
    ncontours: 12,
    line: { color, width: 0.7, smoothing: 0 },
    showscale: false,
  };
  return [{ type: "contour", x: sampled(x.values), y: sampled(y.values), z, ...look, hoverinfo: "skip" }];
}
