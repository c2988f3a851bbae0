// Unpacks what PackedScene and Page packed. Places are in shares of the box's sides.

const AXES = ['x', 'y', 'z'];
const SIDES = AXES.map(axis => data.history.box[axis]);
const WALLED = AXES.map(axis => data.history.walls.includes(axis.toUpperCase()));
const INK = '#1d2733', SOFT = '#5b6776';
const TOP = 254, UNKNOWN = 255, CHANNELS = 4;

function bytesOf(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The coordinates of the places that start every so many bytes. */
function placesIn(bytes, stride) {
  const view = new DataView(bytes.buffer), places = new Float32Array(3 * bytes.length / stride);
  for (let i = 0; i < places.length; i++) {
    places[i] = (view.getUint32(stride * Math.floor(i / 3)) >> 10 * (i % 3) & 1023) / 1023;
  }
  return places;
}

const times = data.scenes.map(scene => Number(scene.time));
const unpacked = [];

/** A run without particles has dots in their stead, which stand still and spread evenly through the box. */
const PROBES = data.scenes.some(scene => scene.particles) ? null
  : new Float32Array(3 * 12000).map((_, i) => Math.floor(i / 3) / 1.2207440846057596 ** (1 + i % 3) % 1);

function probed({cells, field}) {
  const cellOf = dot => cells.reduceRight((cell, count, axis) =>
    cell * count + Math.min(count - 1, Math.floor(count * PROBES[3 * dot + axis])), 0);
  return {particles: PROBES, rolls: new Uint8Array(PROBES.length / 3).map((_, dot) => field[CHANNELS * cellOf(dot)])};
}

function sceneAt(index) {
  if (!unpacked[index]) {
    const packed = data.scenes[index], particles = bytesOf(packed.particles);
    unpacked[index] = {
      ...packed, field: bytesOf(packed.field), defects: placesIn(bytesOf(packed.defects), 4),
      particles: placesIn(particles, 5), rolls: new Uint8Array(particles.length / 5).map((_, i) => particles[5 * i + 4]),
    };
    if (PROBES) Object.assign(unpacked[index], probed(unpacked[index]));
  }
  return unpacked[index];
}

const keys = data.keys.map(key => ({...key, colours: bytesOf(key.colours)}));

/** Where the red, green and blue of two levels are among a key's colours. */
const colourAt = (hue, shade) => 3 * (256 * (shade >> 2) + hue);

/** A canvas whose pixels are given by their place among a key's colours, with rows going up. */
function painted(key, width, height, find) {
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const from = find(column, row), to = 4 * (width * (height - 1 - row) + column);
      for (let part = 0; part < 3; part++) image.data[to + part] = key.colours[from + part];
    }
  }
  const canvas = element('canvas', {width, height});
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

/** Gives a canvas the screen's pixels, and returns its context, which counts in the page's. */
function sharp(canvas) {
  const ratio = Math.min(2, devicePixelRatio);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(side => Math.max(1, Math.round(side * ratio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
  const context = canvas.getContext('2d');
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  return context;
}
