// Reading what packing.py wrote, and looking values up. A point is an object with an index for each axis's name.

const LEAST_EXPONENT = -30;

async function inflated(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

function unshuffled(bytes, Type) {
  const width = Type.BYTES_PER_ELEMENT;
  const count = bytes.length / width;
  const joined = new Uint8Array(bytes.length);
  for (let byte = 0; byte < width; byte++) {
    for (let i = 0; i < count; i++) joined[i * width + byte] = bytes[byte * count + i];
  }
  return new Type(joined.buffer);
}

function fromDecimal(codes, digits) {
  const base = 10 ** digits;
  const powers = Array.from(
    { length: 1 - 2 * LEAST_EXPONENT },
    (_, place) => 10 ** (place + LEAST_EXPONENT + 1 - digits),
  );
  return new Float64Array(codes).map((code) => {
    const size = Math.abs(code);
    return Math.sign(code) * (size <= 2 ? [NaN, 0, Infinity][size] : (size % base) * powers[Math.floor(size / base)]);
  });
}

async function unpackArray(text, form) {
  const bytes = await inflated(text);
  if (form === "flags") return new Int8Array(bytes.buffer);
  return form === "exact" ? unshuffled(bytes, Float64Array) : fromDecimal(unshuffled(bytes, Int32Array), form);
}

class Grid {
  static async read() {
    const about = JSON.parse(new TextDecoder().decode(await inflated(byId("about").textContent)));
    const arrays = byId("arrays").textContent.split(" ");
    await Promise.all(about.variables.map(async (one, i) => (one.values = await unpackArray(arrays[i], one.form))));
    return new Grid(about);
  }

  constructor(about) {
    Object.assign(this, about);
    this.axis = Object.fromEntries(this.axes.map((one) => [one.name, one]));
    this.variable = Object.fromEntries(this.variables.map((one) => [one.name, one]));
    this.varying = this.axes.filter((one) => one.values.length > 1);
  }

  /** The value at a point of a variable, or of anything else that has `axes` and `values`. */
  at(array, point) {
    let offset = 0;
    for (const name of array.axes) offset = offset * this.axis[name].values.length + point[name];
    return array.values[offset];
  }

  /** By a variable's name. It is undefined where the store has no such variable. */
  get(name, point) {
    return this.variable[name] && this.at(this.variable[name], point);
  }

  flag(name, point) {
    return this.variable[name]?.flags[this.get(name, point)];
  }
}
