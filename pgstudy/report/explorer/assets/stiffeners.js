// Where the stiffeners of a sweep's girder stand. The sweep itself has only their spacing αb and the longest end panel.

const SAME_SHARE = 1e-4;

/**
 * Places strictly between two others: whole panels from both, and the remainder in the middle, as one or two equal
 * panels. Shear is greatest at the ends, so the panels that govern are those of the map.
 */
function placesBetween(left, right, spacing) {
  const count = Math.ceil((right - left) / spacing - 1e-9);
  const whole = Math.max(Math.floor(((right - left) / spacing - 0.5) / 2), 0);
  const [first, last, middle] = [left + whole * spacing, right - whole * spacing, count - 2 * whole];
  return Array.from({ length: Math.max(count - 1, 0) }, (_, i) => {
    const place = i + 1;
    if (place <= whole) return left + place * spacing;
    return place >= count - whole ? right - (count - place) * spacing : first + ((last - first) * (place - whole)) / middle;
  });
}

/** The stiffener that closes an end panel, if none stands near enough already. `gap` runs to the next that does. */
function endStiffener(gap, longest) {
  if (longest >= gap * (1 - SAME_SHARE)) return [];
  return [gap - longest < longest / 2 ? gap / 2 : longest];
}

/**
 * Each intermediate stiffener's `place`, and whether it `isRegular`: between whole panels, or an end panel and one.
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
  const isWhole = (i) => i === 0 || i === places.length - 2 || Math.abs(places[i + 1] - places[i] - spacing) < SAME_SHARE * spacing;
  return places
    .map((place, i) => ({ place, isRegular: isWhole(i - 1) && isWhole(i) }))
    .filter(({ place }) => !fixed.bearing.includes(place));
}
