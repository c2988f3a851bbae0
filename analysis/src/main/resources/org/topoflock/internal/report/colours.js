// Each point and each path gets its colour here, once, and keeps it in every figure.

// Okabe and Ito's colours, which colour-blind readers can tell apart, and four more.
const PALETTE = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9',
  '#7b4fa3', '#8c6d31', '#a3b000', '#2b3a4a'];
const INK = '#1d2733', SOFT = '#5b6776', GREY = '#aab3bd';

/** Past the palette, hues follow at the golden angle, so that none comes twice. */
const colour = index =>
  PALETTE[index] ?? '#' + echarts.color.toHex(`hsl(${index * 137.5 % 360}, 65%, ${[35, 50, 65][index % 3]}%)`);

/** A colour for text on a background. */
const inkOn = background => echarts.color.lum(background, 1) < 0.5 ? '#fff' : INK;

const corners = (count, turn, radius) => Array.from({length: count}, (_, i) =>
  [Math.sin, Math.cos].map(part => Number((radius * part(2 * Math.PI * (i / count + turn))).toFixed(2))));
const SHAPES = {
  circle: corners(24, 0, 4.5), square: corners(4, 1 / 8, 5.7), up: corners(3, 1 / 2, 6),
  diamond: corners(4, 0, 5.7), down: corners(3, 0, 6), star: corners(10, 1 / 2, 6.5).map((corner, i) => corner.map(x => i % 2 ? x / 2 : x)),
};
const shape = index => Object.keys(SHAPES)[index % Object.keys(SHAPES).length];

const finished = data.points.filter(point => point.runs > 0);
const drawn = finished.filter(point => point.figure);

function evenlySpaced(points, most) {
  const count = Math.min(most, points.length);
  return Array.from({length: count}, (_, i) => points[Math.round(i * (points.length - 1) / Math.max(1, count - 1))]);
}

/** Four points to start with. Without one where no run ended, the longest lives would go unseen. */
function firstChoice() {
  const ending = drawn.filter(point => point.events > 0);
  const lasting = evenlySpaced(drawn.filter(point => point.events === 0), Math.max(1, 4 - ending.length));
  return [...evenlySpaced(ending, 4 - lasting.length), ...lasting];
}

// The points that show first get the clearest colours. Shapes tell dots apart in black and white.
distinct([...firstChoice(), ...drawn, ...finished]).forEach((point, i) =>
  point.key = {name: point.label, color: colour(i), mark: shape(i)});

/** The paths of some points, or their `ends`, the commonest first. */
function pathsOf(points, kind = 'paths') {
  const total = group => sum(group.map(share => share.count));
  return groupBy(points.flatMap(point => point[kind]), share => share.path)
    .sort((a, b) => total(b) - total(a)).map(group => group[0].path);
}

const changing = pathsOf(finished).filter(path => path.includes('>'));
const lasting = pathsOf(finished).filter(path => !path.includes('>'));
const outcomes = [...changing, ...lasting];
const transitions = distinct([...changing, ...drawn.flatMap(point => Object.keys(point.figure.incidence))]);

/** A path's entry in a legend. Runs that stay as they began are grey, as far as the greys go. */
function pathKey(path) {
  const rank = lasting.indexOf(path);
  return rank < 0 ? {name: path, color: colour(transitions.indexOf(path))} : {
    name: path + ' throughout',
    color: ['#b9c2cc', '#8793a1', '#d9dee4', '#66727f'][rank] ?? colour(transitions.length + rank),
  };
}

const endStates = pathsOf(finished, 'ends');

/** An end state to which one path leads stands for the same runs, and shares its colour. */
function endKey(state) {
  const leading = outcomes.filter(path => ('> ' + path).endsWith('> ' + state));
  return {name: state, color: leading.length === 1 ? pathKey(leading[0]).color : colour(transitions.length + endStates.indexOf(state))};
}

/** A first transition that leads on to one path only stands for the same runs, and shares its colour. */
function transitionKey(kind) {
  const onward = changing.filter(path => (path + ' >').startsWith(kind + ' >'));
  return {...pathKey(onward.length === 1 ? onward[0] : kind), name: kind};
}
