// The particles' means under their limit at N = ∞.

const LIMIT_NAMES = {gop: 'GOP', unwrapped_yaw: 'unwrapped yaw'};

/** The quantities against time that a limit shares with the points that tend to it, the GOP first. */
function sharedQuantities(points) {
  const curvesOf = point => [...point.indicators, ...point.observed].filter(curve => !curve.axis);
  // The contrast of counts grows with N, so its limit is another quantity.
  return distinct(['gop', ...curvesOf(points.at(-1)).map(curve => curve.quantity)]).filter(name => name !== 'density_contrast')
    .map(name => ({
      quantity: Object.hasOwn(LIMIT_NAMES, name) ? LIMIT_NAMES[name] : name, axis: '',
      moments: new Map(points.flatMap(point => curvesOf(point).filter(curve => curve.quantity === name)
        .map(curve => [point, momentsOf(curve)]).filter(([, moments]) => moments.some(isMeasured)))),
    })).filter(each => each.moments.size > 1);
}

function limitDrawing(points, quantity) {
  const limit = points.at(-1);
  const drawing = observedDrawing(quantity, AGAINST_TIME, null, points);
  const key = {name: limit.label, color: INK, dash: DASHED};
  const onTop = series => series.name !== key.name ? series
    : {...series, color: INK, ...(series.type === 'line' && {z: 6, lineStyle: {width: 2, type: DASHED}})};
  return {
    ...drawing, title: `The mean ${quantityName(quantity)} and its limit`,
    legend: drawing.legend.map(each => each.name === key.name ? key : each),
    plot: width => {
      const plot = drawing.plot(width);
      return {...plot, height: 350, series: plot.series.map(onTop)};
    },
  };
}

function drawLimits() {
  const limits = data.limits.map(places => places.map(place => data.points[place]))
    .map(points => ({points, quantities: sharedQuantities(points)})).filter(limit => limit.quantities.length);
  if (!limits.length) return;
  const bar = controls(section('order'));
  const draw = figure(section('order'), 'limit', OVER_RUNS + ' The dashed line is the limit that they tend to.');
  let limit, name;
  const redraw = () => name && draw(limitDrawing(limit.points, limit.quantities.find(each => each.quantity === name) ?? limit.quantities[0]));
  menu(bar, 'Limit', limits, each => each.points.at(-1).label, chosen => { limit = chosen; redraw(); });
  menu(bar, 'Quantity', distinct(limits.flatMap(each => each.quantities.map(({quantity}) => quantity))), text => text,
    chosen => { name = chosen; redraw(); });
}
