// The lines and planes of points along which swept parameters vary, and the axes for them.

/** The groups of points that differ only in the given swept coordinates, and do differ in each. */
function slices(free) {
  const held = point => data.swept.map((swept, i) => free.includes(i) || !point.at[i] ? '' : `${swept.symbol} = ${point.at[i]}`)
    .filter(Boolean).join(', ');
  // A limit has no place on the axis of a number that it does not use.
  return groupBy(data.points.filter(point => free.every(i => point.at[i] || !data.swept[i].numeric)), held)
    .filter(points => points.length >= 2 * free.length && points.some(point => point.runs))
    .filter(points => free.every(i => distinct(points.map(point => point.at[i])).length > 1))
    .map(points => ({
      free, points,
      label: free.map(i => data.swept[i].symbol).join(' and ') + (held(points[0]) && ' at ' + held(points[0])),
    }));
}

const richestFirst = all => all.sort((a, b) =>
  pathsOf(b.points).length * b.points.length - pathsOf(a.points).length * a.points.length);

const sweptIndices = data.swept.map((_, i) => i);
const sweptLines = richestFirst(sweptIndices.flatMap(i => slices([i])));
const sweptPlanes = richestFirst(sweptIndices.flatMap(i => sweptIndices.filter(j => j > i).flatMap(j => slices([i, j]))));

function valuesOf(points, i) {
  const values = distinct(points.map(point => point.at[i]));
  return data.swept[i].numeric ? values.sort((a, b) => a - b) : values;
}

/** An axis for a swept coordinate, the function that places a point on it, and what its reader must be told. */
function sweptScale(points, i, asCategories) {
  const values = valuesOf(points, i);
  const {symbol, numeric} = data.swept[i];
  if (numeric && !asCategories) {
    const [least, most] = [Number(values[0]), Number(values.at(-1))];
    const margin = 0.08 * (most - least);
    const {axis, at} = least > 0 && most / least >= 30
      ? logarithmic(values.map(Number)) : {axis: between(least - margin, most + margin), at: value => value};
    return {axis, place: point => at(Number(point.at[i])), about: []};
  }
  // Formulas and file names are too long for an axis, which numbers them instead.
  const numbered = !numeric && values.some(text => text.length * values.length > 32);
  return {
    axis: categories(numbered ? values.map((_, j) => `(${j + 1})`) : values),
    place: point => values.indexOf(point.at[i]),
    about: numbered ? values.map((text, j) => `${symbol} (${j + 1}): ${text}`) : [],
  };
}
