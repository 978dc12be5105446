// Where the stiffeners of a sweep's girder stand. The sweep itself has only their spacing αb and the longest end panel.

const SAME_SHARE = 1e-4;
const LEAST_SHARE = 0.75;

/**
 * Places strictly between two others: whole panels from both, and the remainder shared among a few in the middle.
 * Shear is greatest at the ends, so the panels that govern are those of the map.
 */
function placesBetween(left, right, spacing) {
  const panels = (right - left) / spacing;
  const count = Math.ceil(panels - 1e-9);
  const sharing = Math.max((count - panels) / (1 - LEAST_SHARE), 1);
  const whole = Math.max(Math.floor((count - sharing) / 2), 0);
  const [first, last, middle] = [left + whole * spacing, right - whole * spacing, count - 2 * whole];
  return Array.from({ length: Math.max(count - 1, 0) }, (_, i) => {
    const place = i + 1;
    if (place <= whole) return left + place * spacing;
    return place >= count - whole
      ? right - (count - place) * spacing
      : first + ((last - first) * (place - whole)) / middle;
  });
}

/** The stiffener that closes an end panel, if none stands near enough already. `gap` runs to the next that does. */
function endStiffener(gap, longest) {
  if (longest >= gap * (1 - SAME_SHARE)) return [];
  return [gap - longest < longest / 2 ? gap / 2 : longest];
}

/**
 * Each intermediate stiffener's `place`, and the `share` of the spacing that the shorter panel beside it has.
 * That is 1 for an end panel, for which the map's plate allows.
 * `fixed` has `all` the places where every girder has a stiffener, and those with a `bearing` one.
 */
function stiffenerLayout(fixed, spacing, endPanel) {
  const length = fixed.all.at(-1);
  const gaps = fixed.all.length > 2 ? [fixed.all[1], length - fixed.all.at(-2)] : [length / 2, length / 2];
  const [left, right] = gaps.map((gap) => endStiffener(gap, endPanel));
  const middle = fixed.all.length > 2 || left.length ? [] : [length / 2];
  const given = [...fixed.all, ...left, ...middle, ...right.map((end) => length - end)].sort((a, b) => a - b);
  const inner = given.slice(1, -2).flatMap((start, i) => placesBetween(start, given[i + 2], spacing));
  const places = [...given, ...inner].sort((a, b) => a - b);
  const shareOf = (i) => {
    const share = (places[i + 1] - places[i]) / spacing;
    return i === 0 || i === places.length - 2 || share > 1 - SAME_SHARE ? 1 : share;
  };
  return places
    .map((place, i) => ({ place, share: Math.min(shareOf(i - 1), shareOf(i)) }))
    .filter(({ place }) => !fixed.bearing.includes(place));
}
