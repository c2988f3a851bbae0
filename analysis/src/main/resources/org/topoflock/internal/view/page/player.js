// Keeps the time, and draws everything at it. While it plays, it moves between scenes; it stops only on one.

const last = times.length - 1;
const SCENES_A_SECOND = Math.max(2, Math.min(10, last / 5));
// Between scenes that are further apart, nobody can tell which way round the box a particle went.
const LONGEST_GLIDE = 0.4 * [...SIDES].sort((a, b) => a - b)[1] / data.history.speed;
const [play, moment] = ['play', 'moment'].map(section);
const readout = element('output', {id: 'status'});
let position = 0, playing = false, speed = 1, requested = false, drawnAt;

function draw(now) {
  requested = false;
  if (playing) {
    // A hidden tab draws nothing, and must not skip ahead when it returns.
    position = Math.min(last, position + speed * SCENES_A_SECOND * Math.min(0.25, (now - (drawnAt ?? now)) / 1000));
    drawnAt = now;
    if (position < last) redraw(); else seek(last);
  }
  const before = Math.floor(position), after = Math.ceil(position), share = position - before;
  const [scene, next, shown] = [before, after, Math.round(position)].map(sceneAt);
  drawBox(scene, next, times[after] - times[before] > LONGEST_GLIDE ? Math.round(share) : share, slice);
  drawSlice(scene, next, share);
  section('cursor').style.left = pixelOf(times[before] + share * (times[after] - times[before])) + 'px';
  moment.value = Math.round(position);
  moment.ariaValueText = shown.time;
  readout.textContent = statusOf(Math.round(position));
  section('drawn').textContent = PROBES ? 'The dots show the mean roll at fixed places. '
    : shown.rolls.length ? `${counted(shown.rolls.length, 'particle')}. ` : '';
  section('cells').textContent = `${shown.cells.join(' × ')} cells.`;
}

function redraw() {
  if (!requested) requestAnimationFrame(draw);
  requested = true;
}

function seek(index, goOn = false) {
  [position, playing, drawnAt] = [index, goOn, undefined];
  play.textContent = playing ? 'Pause' : 'Play';
  redraw();
}

document.title = section('title').textContent = `Run ${data.history.id}: ${data.history.spans.map(span => span.state).slice(0, 6).join(' > ')}`
  + (data.history.spans.length > 6 ? ' > …' : '');
section('summary').textContent = data.about;
if (PROBES) section('dots').nextSibling.textContent = 'dots';
steerCamera(redraw);
steerSlice(redraw);
choices['time Speed'] ??= '1×';
menu(play.parentNode, 'Speed', [0.25, 0.5, 1, 2, 4], factor => factor + '×', factor => speed = factor);
play.parentNode.append(readout);

moment.max = last;
play.disabled = moment.disabled = last === 0;
play.onclick = () => seek(!playing && position === last ? 0 : Math.round(position), !playing);
moment.oninput = () => seek(Number(moment.value));
section('track').onpointerdown = section('track').onpointermove = event => {
  const pixel = event.clientX - section('track').getBoundingClientRect().left;
  if (event.buttons === 1) seek(closest(times.map(pixelOf), pixel));
};
addEventListener('keydown', event => {
  if (event.key === ' ' && !event.target.matches('button, select, [type=checkbox]')) {
    event.preventDefault();
    play.click();
  }
});
new ResizeObserver(() => {
  layOutSlice();
  layOutTimeline();
  redraw();
}).observe(document.querySelector('main'));
