// Figures of the linear theory: growth rates against it, lifetimes against ln N, and its map.

function lifetimeDrawing(law) {
  const all = law.sizes.map(size => size.particles);
  const across = logarithmic(all);
  const runs = censored => law.sizes.flatMap(size => size.times.filter(each => each.censored === censored).map(each => ({
    value: [across.at(size.particles), each.time],
    tip: `N = ${size.particles}\n${censored ? 'over ' : ''}${digits(each.time)}`,
  })));
  const {slope, intercept} = law.line;
  const parts = [
    [{name: 'ended', color: INK, mark: 'circle'}, runs(false)],
    [{name: 'censored: lasts longer', color: GREY, mark: 'up'}, runs(true)],
    [{name: `fit, slope ${interval(slope)} in ln N`, color: colour(1)},
      slope.value == null ? [] : [all[0], all.at(-1)].map(n => [across.at(n), intercept + slope.value * Math.log(n)])],
    [{name: 'linear theory', color: colour(2), dash: DASHED},
      law.sizes.filter(size => size.expected != null).map(size => [across.at(size.particles), size.expected])],
  ].filter(([, items]) => items.length);
  return {
    title: 'The persistence time against N', about: [law.label], legend: parts.map(([key]) => key),
    plot: () => ({
      x: 'N', y: 'persistence time', xAxis: axis(across.axis), yAxis: axis({min: 0}),
      series: parts.map(([key, items]) => key.mark ? marks(key, items, {itemStyle: {opacity: 0.7}}) : line(key, items)),
    }),
  };
}

function growthMapDrawing({step, rates}, box) {
  const top = Math.max(...rates.flat());
  const most = Number((top > 0 ? top : -Math.min(...rates.flat()) || 1).toPrecision(2));
  const shades = ['#56b4e9', '#ffffff', '#d55e00'];
  const shade = rate => echarts.color.lerp(Math.max(0, Math.min(1, (rate / most + 1) / 2)), shades);
  const cells = {
    type: 'custom',
    data: rates.flatMap((cellsOfRow, j) => cellsOfRow.map((rate, i) =>
      ({value: [i * step, j * step, rate], tip: 'growth rate ' + digits(rate)}))),
    renderItem: (_, api) => {
      const [x, y] = api.coord([api.value(0), api.value(1) + step]);
      const [across, along] = api.size([step, step]);
      return {type: 'rect', shape: {x, y, width: across + 0.5, height: along + 0.5}, style: {fill: shade(api.value(2))}};
    },
  };
  const waves = [
    {name: 'fits the box', color: INK, mark: 'circle', grew: false, symbolSize: 6},
    {name: 'grew in the runs', color: colour(0), mark: 'diamond', grew: true, symbolSize: 15},
  ].filter(key => box.waves.some(wave => wave.grew === key.grew));
  const marksOf = key => marks(key, box.waves.filter(wave => wave.grew === key.grew).map(wave =>
    ({value: [wave.across, wave.along], tip: `${wave.name}\ngrowth rate ${digits(wave.rate)}`})), {symbolSize: key.symbolSize});
  return {
    title: 'Which waves grow on the twist, by the linear theory', about: [box.label],
    legend: [{name: 'growth rate, per unit of time', shades, ends: [`≤ −${most}`, `${most}`]}, ...waves],
    plot: () => ({
      x: 'wave number across the twist / 2π', y: 'wave number along the twist / 2π',
      xAxis: axis(between(0, rates[0].length * step)), yAxis: axis(between(0, rates.length * step)),
      series: [cells, ...waves.map(marksOf)],
    }),
  };
}

function drawStability() {
  const parent = section('stability');
  const measures = finished.filter(point => point.growth).map(point => ({...point.growth, point}));
  const grew = ({box}) => box.waves.some(wave => wave.grew);
  const boxes = data.growthMaps.flatMap(map => map.boxes.map(box => ({map, box}))).sort((a, b) => grew(b) - grew(a));
  const barOver = name => section('figure-' + name).insertAdjacentElement('afterbegin', element('div', {className: 'controls'}));
  const frames = row(parent);
  if (measures.length) {
    agreementFigure(frames, 'growth-rate', 'growth rate', 'The rate of the side mode that grew at each point.', measures);
  } else {
    hint(parent, 'A figure of growth rates needs a side mode that grew on a twist.');
  }
  if (data.lifetimes.length) {
    const draw = figure(frames, 'lifetime', 'Each mark is a run. The theory’s line has no fitted constant.');
    menu(barOver('lifetime'), 'Family', data.lifetimes, law => law.label, law => draw(lifetimeDrawing(law)));
  } else {
    hint(parent, 'A figure of lifetimes needs runs that end, at two or more values of N.');
  }
  if (boxes.length) {
    const draw = figure(frames, 'growth-map', 'The damped growth rate of each wave: orange grows, and blue fades.');
    menu(barOver('growth-map'), 'Twist', boxes, ({box}) => box.label, ({map, box}) => draw(growthMapDrawing(map, box)));
  }
}
