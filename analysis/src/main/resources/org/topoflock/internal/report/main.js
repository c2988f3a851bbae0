// Fills the page from top to bottom.

document.title = data.title + ' · topoflock';
section('title').textContent = data.title;
section('summary').textContent = data.summary;
data.findings.forEach(sentence => add(document.querySelector('#findings ul'), 'li', {}, sentence));
const observes = drawn.some(point => point.observed.length);
if (!data.committors.length) section('committor').remove();
if (!observes) section('observables').remove();
for (const heading of document.querySelectorAll('h2')) {
  add(document.querySelector('nav'), 'a', {href: '#' + heading.parentElement.id}, heading.textContent);
}
listWarnings();
if (finished.length) {
  drawCurves();
  drawLimits();
  drawMedians();
  drawPaths();
  if (data.committors.length) drawCommittors();
  if (observes) drawObservables();
  drawStability();
  drawConvergence();
  drawAgreement();
}
if (data.runs.length) drawRuns();
table(section('persistence'), 'persistence', true);
table(section('persistence'), 'transition_times', false);
table(section('persistence'), 'comparisons', false);
table(section('transitions'), 'transitions', false);
table(section('transitions'), 'defects', true);
table(section('stability'), 'instability', true);
table(section('stability'), 'lifetime', true);
table(section('convergence'), 'convergence', true);
table(section('agreement'), 'agreement', false);
table(section('sensitivity'), 'sensitivity', false);
add(section('settings'), 'pre', {}, data.settings);
