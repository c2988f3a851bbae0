// The box in three dimensions. It is drawn pixel by pixel, which is quick enough for so few particles, and also
// works on the remote desktops that have no WebGL.

const HOME = {azimuth: 0.5, elevation: 0.3, zoom: 1};
const camera = {...HOME};
const space = section('space');
const DIAGONAL = Math.hypot(...SIDES);

/** A function that puts a place's position on the canvas, and its nearness, into `seen`. */
function projection(seen, width, height) {
  const [ca, sa, ce, se] = [camera.azimuth, camera.elevation].flatMap(angle => [Math.cos(angle), Math.sin(angle)]);
  const [lx, ly, lz] = SIDES.map(side => side / DIAGONAL);
  const scale = 0.92 * camera.zoom * Math.min(width, height);
  return (u, v, w) => {
    const x = (u - 0.5) * lx, y = (v - 0.5) * ly, z = (w - 0.5) * lz;
    const away = y * ca - x * sa;
    const nearness = 1 / (1 + (away * ce - z * se) / 3);
    seen[0] = width / 2 + scale * nearness * (x * ca + y * sa);
    seen[1] = height / 2 - scale * nearness * (z * ce + away * se);
    seen[2] = nearness;
    return seen;
  };
}

let cloud = new ImageData(1, 1), nearest;

/** Draws the particles a share of the way to the next scene, by the shortest way that crosses no wall. */
function drawParticles(context, scene, next, share) {
  const {width, height} = space;
  if (cloud.width !== width || cloud.height !== height) {
    [cloud, nearest] = [new ImageData(width, height), new Float32Array(width * height)];
  }
  const pixels = new Uint32Array(cloud.data.buffer).fill(0), depths = nearest.fill(0);
  const count = section('dots').checked ? scene.rolls.length : 0;
  const seen = new Float64Array(3), project = projection(seen, width, height);
  const radius = Math.max(1, Math.min(width, height) * Math.sqrt(camera.zoom) * Math.min(0.008, 0.4 / Math.sqrt(count)));
  const {colours} = keys[0];
  const moved = at => {
    const step = (next.particles[at] ?? scene.particles[at]) - scene.particles[at];
    if (WALLED[at % 3]) return scene.particles[at] + share * step;
    const place = scene.particles[at] + share * (step - Math.round(step));
    return place - Math.floor(place);
  };
  for (let i = 0; i < count; i++) {
    project(moved(3 * i), moved(3 * i + 1), moved(3 * i + 2));
    const x = seen[0], y = seen[1], nearness = seen[2], reach = radius * nearness;
    // What is further away is darker.
    const light = Math.min(1, 2.2 * nearness - 1.2);
    const at = colourAt((share < 0.5 ? scene : next).rolls[i] ?? scene.rolls[i], TOP / 2);
    const colour = 255 << 24 | colours[at + 2] * light << 16 | colours[at + 1] * light << 8 | colours[at] * light;
    for (let row = Math.max(0, Math.ceil(y - reach)); row <= y + reach && row < height; row++) {
      const half = Math.sqrt(reach * reach - (row - y) * (row - y));
      for (let column = Math.max(0, Math.ceil(x - half)); column <= x + half && column < width; column++) {
        if (nearness > depths[width * row + column]) {
          depths[width * row + column] = nearness;
          pixels[width * row + column] = colour;
        }
      }
    }
  }
  context.putImageData(cloud, 0, 0);
}

function drawBox(scene, next, share, slice) {
  const context = sharp(space);
  drawParticles(context, scene, next, share);
  const project = projection([0, 0, 0], space.clientWidth, space.clientHeight);
  const lines = (ends, strokeStyle, lineWidth) => {
    Object.assign(context, {strokeStyle, lineWidth, lineCap: 'round'}).beginPath();
    for (let i = 0; i < ends.length; i += 3) {
      const [x, y] = project(ends[i], ends[i + 1], ends[i + 2]);
      if (i % 6) context.lineTo(x, y); else context.moveTo(x, y);
    }
    context.stroke();
  };
  // A place from its coordinate along an axis and those along the next two.
  const place = (axis, ...parts) => AXES.map((_, i) => parts[(i - axis + 3) % 3]);
  const square = [[0, 0], [0, 1], [1, 1], [1, 0]];
  lines(AXES.flatMap((_, axis) => square.flatMap(corner => [0, 1].flatMap(end => place(axis, end, ...corner)))), '#8793a1', 1);
  const plane = (axis, at) => square.flatMap((corner, i) => [corner, square[(i + 1) % 4]].flatMap(end => place(axis, at, ...end)));
  lines(AXES.flatMap((_, axis) => WALLED[axis] ? [...plane(axis, 0), ...plane(axis, 1)] : []), '#c9d1da', 3);
  lines(plane(slice.normal, slice.share), '#f0a35e', 1);
  if (section('lines').checked) {
    const {defects} = share < 0.5 ? scene : next;
    lines(defects, '#000', 6);
    lines(defects, '#fff', 3);
  }
  Object.assign(context, {font: '13px sans-serif', textAlign: 'center', textBaseline: 'middle', fillStyle: '#fff', strokeStyle: '#10151c', lineWidth: 4});
  const [x0, y0] = project(0.5, 0.5, 0.5);
  AXES.forEach((name, axis) => {
    // Of the four edges along an axis, the one that is furthest out has room for the label.
    const [x, y] = square.map(corner => [...project(...place(axis, 0.5, ...corner))])
      .reduce((a, b) => (axis === 2 ? b[0] < a[0] : b[1] > a[1]) ? b : a);
    const out = 1 + 16 / Math.max(1, Math.hypot(x - x0, y - y0));
    for (const draw of ['strokeText', 'fillText']) context[draw](name, x0 + out * (x - x0), y0 + out * (y - y0));
  });
  if (scene.rolls.length) drawRollKey(context);
}

const ROLL_KEY = painted(keys[0], 1, TOP + 1, (_, hue) => colourAt(hue, TOP / 2));

function drawRollKey(context) {
  const {label, ticks} = keys[0].hue, top = 36, height = 110;
  context.drawImage(ROLL_KEY, 12, top, 10, height);
  context.textAlign = 'left';
  context.fillText(label, 12, top - 18);
  ticks.forEach((tick, i) => context.fillText(tick, 27, top + height * (1 - i / (ticks.length - 1))));
}

function steerCamera(redraw) {
  const move = (right, down, closer) => {
    camera.azimuth -= right;
    camera.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.elevation + down));
    camera.zoom = Math.max(0.3, Math.min(20, camera.zoom * closer));
    redraw();
  };
  const pointers = new Map();
  space.onpointerdown = event => {
    space.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  };
  space.onlostpointercapture = event => pointers.delete(event.pointerId);
  space.onpointermove = event => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const other = [...pointers.values()].find(each => each !== before);
    const apart = one => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
    if (other) move(0, 0, apart(event) / apart(before));
    else move((event.clientX - before.clientX) / 150, (event.clientY - before.clientY) / 150, 1);
    pointers.set(event.pointerId, event);
  };
  space.onwheel = event => {
    event.preventDefault();
    move(0, 0, Math.exp(-event.deltaY / (event.deltaMode ? 20 : 500)));
  };
  space.onkeydown = event => {
    const by = {ArrowLeft: [-0.1, 0, 1], ArrowRight: [0.1, 0, 1], ArrowUp: [0, -0.1, 1], ArrowDown: [0, 0.1, 1], '+': [0, 0, 1.2], '-': [0, 0, 1 / 1.2]}[event.key];
    if (!by || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(...by);
  };
  section('reset').onclick = () => redraw(Object.assign(camera, HOME));
  section('dots').onchange = section('lines').onchange = redraw;
}
