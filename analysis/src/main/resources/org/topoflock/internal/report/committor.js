// The chance of each outcome against the time at which children branch from their parent.

const STILL_UNDECIDED = {name: 'share undecided', color: SOFT, dash: DOTTED};
const OF_CHILDREN = 'An outcome is the state in which a child ends. Bars are 95% Wilson intervals, widened to allow for any '
  + 'outcome of the undecided children, which include those still in the state that their line began with. '
  + 'A bar has no dot where they leave the chance open. A curve holds for its parent alone.';

const fates = distinct(data.committors.flatMap(curve => curve.outcomes));

/** An outcome has its colour as an end state, unless it is too rare to be one of those. */
const fateKey = fate => ({
  name: fate, mark: shape(fates.indexOf(fate)),
  color: endStates.includes(fate) && !lasting.includes(fate) ? endKey(fate).color
    : colour(transitions.length + endStates.length + fates.indexOf(fate)),
});

function chanceSeries({label, outcomes, moments}, fate, key, shift) {
  const place = outcomes.indexOf(fate);
  const items = moments.map(moment => {
    const estimate = moment.chances[place] ?? moment.never;
    const tip = [`${label} at t = ${digits(moment.time, 6)}, in state ${moment.inherited}`,
      `${fate}: ${moment.counts[place] ?? 0} of ${moment.runs}, ${interval(estimate)}`, moment.undecided && moment.undecided + ' undecided'];
    return {x: moment.time, estimate, tip: tip.filter(Boolean).join('\n')};
  });
  return [...dots(key, items, {shift}), line(key, items.map(item => [item.x, item.estimate.value]), {width: 1.2, opacity: 0.6})];
}

/** Draws curves side by side, each given as [committor, outcome, key]. */
function committorDrawing(title, curves, moments, about = [], more = []) {
  const span = values => distinct([Math.min(...values), Math.max(...values)]).join(' to ');
  const [first, last] = [Math.min, Math.max].map(pick => pick(...moments.map(each => each.time)));
  const margin = 0.04 * (last - first) || 1;
  return {
    title, legend: [...curves.map(([, , key]) => key), ...more.map(([key]) => key)],
    about: [`Children at each time: ${span(moments.map(each => each.runs))}, of duration ${span(moments.map(each => each.duration))}.`, ...about],
    plot: () => ({
      x: 'time of branching, on the parent’s clock', y: 'chance', yAxis: axis(SHARE),
      xAxis: axis(between(first - margin, last + margin)),
      series: [...curves.flatMap((curve, rank) => chanceSeries(...curve, 4 * (rank - (curves.length - 1) / 2))),
        ...more.map(([key, points]) => line(key, points, {}, loneDots(points)))],
    }),
  };
}

/** As in "mill(2) from t = 0, flock from t = 12". */
const inheritance = moments => moments.filter((each, i) => each.inherited !== moments[i - 1]?.inherited)
  .map(each => `${each.inherited} from t = ${digits(each.time, 6)}`).join(', ');

const parentDrawing = curve => committorDrawing(`The chance of each outcome for children of ${curve.label}`,
  curve.outcomes.slice(0, PALETTE.length).map(fate => [curve, fate, fateKey(fate)]), curve.moments,
  [`They inherit ${inheritance(curve.moments)}.`],
  curve.moments.some(each => each.undecided) ? [[STILL_UNDECIDED, curve.moments.map(each => [each.time, each.undecided / each.runs])]] : []);

function fateDrawing(fate) {
  const curves = data.committors.slice(0, PALETTE.length);
  return committorDrawing(`The chance of ending as ${fate}, parent by parent`,
    curves.map((curve, i) => [curve, fate, {name: curve.label, color: colour(i), mark: shape(i)}]), curves.flatMap(curve => curve.moments),
    curves.length < data.committors.length ? [`These are the first ${curves.length} curves; committor.csv has them all.`] : []);
}

function drawCommittors() {
  const parent = section('committor');
  const drawMenu = (name, label, items, nameOf, drawing) => {
    const bar = controls(parent);
    const draw = figure(parent, name, OF_CHILDREN);
    menu(bar, label, items, nameOf, item => draw(drawing(item)));
  };
  drawMenu('committor', 'Parent', data.committors, curve => curve.label, parentDrawing);
  if (data.committors.length > 1 && fates.length) drawMenu('committors', 'Outcome', fates, fate => fate, fateDrawing);
  table(parent, 'committor', false);
}
