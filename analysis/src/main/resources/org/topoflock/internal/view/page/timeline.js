// The run's GOP over its states, with a cursor at the time that is shown.

const timeline = echarts.init(section('gop'), null, {renderer: 'svg'});
const END = data.history.end || 1;
const PLOT = {left: 60, right: 14, top: 18, bottom: 24};
const plotWidth = () => timeline.getWidth() - PLOT.left - PLOT.right;
const pixelOf = time => PLOT.left + plotWidth() * time / END;

function layOutTimeline() {
  timeline.resize();
  const {spans, gops, low, high} = data.history;
  const states = spans.map(({state, start, end, colour}) => [{
    name: pixelOf(end) - pixelOf(start) > 7 * state.length ? state : '', xAxis: start, itemStyle: {color: colour, opacity: 1, borderColor: '#fff', borderWidth: 1},
  }, {xAxis: end}]);
  const defective = times.filter((_, i) => data.scenes[i].defectLength > 0);
  timeline.setOption({
    animation: false, grid: PLOT,
    xAxis: plainAxis('', END, {splitNumber: Math.max(1, Math.round(plotWidth() / 150))}),
    yAxis: plainAxis('GOP', high, {min: low, interval: (high - low) / 2, nameGap: 42}),
    series: [
      {type: 'line', z: 1, markArea: {silent: true, label: {position: 'top', distance: 2, color: INK}, data: states}},
      {type: 'line', z: 3, color: INK, silent: true, symbol: gops.length > 1 ? 'none' : 'circle', data: data.history.times.map((time, i) => [time, gops[i]])},
      {
        type: 'scatter', z: 3, color: INK, silent: true, symbol: 'rect', symbolSize: [2, 7],
        data: defective.map((time, i) => ({value: [time, high - 0.06 * (high - low)], label: {show: i === 0, formatter: 'defects', position: time < END / 8 ? 'bottom' : 'left'}})),
      },
    ],
  }, true);
  Object.assign(section('cursor').style, {top: PLOT.top + 'px', bottom: PLOT.bottom + 'px'});
  // The slider lies under the part of the curve that has scenes. Its knob is about 16 pixels wide.
  const left = pixelOf(times[0]);
  Object.assign(section('moment').style, {marginLeft: left - 8 + 'px', width: pixelOf(times.at(-1)) - left + 16 + 'px'});
}

/** What a scene's time, GOP, state and defects are, in words. */
function statusOf(index) {
  const {time, defectLength, defects} = data.scenes[index], {spans, gops} = data.history;
  // The history's times are rounded.
  const near = Number(times[index].toPrecision(5));
  const state = spans.find(span => span.start <= near && near <= span.end)?.state ?? 'between states';
  const lines = defectLength == null ? 'too little order or too few particles to find defects' : defectLength === 0 ? 'no defects'
    : `defect lines of length ${digits(defectLength)}${defects ? '' : ', too many to draw in so many moments'}`;
  return `t = ${time} · GOP ${gops[closest(data.history.times, near)].toFixed(3)} · ${state} · ${lines}`;
}

const closest = (values, wanted) =>
  values.reduce((best, value, i) => Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? i : best, 0);
