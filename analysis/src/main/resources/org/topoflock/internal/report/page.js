// Elements, controls and tables. Text enters the page only as text nodes, never as markup.

const data = JSON.parse(document.getElementById('data').textContent);

/** What A4 leaves between the margins of report.css, in pixels. */
const PAPER_WIDTH = 700;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const add = (parent, ...rest) => parent.appendChild(element(...rest));
const section = id => document.getElementById(id);
const hint = (parent, ...text) => add(parent, 'p', {className: 'hint'}, ...text);
const row = parent => add(parent, 'div', {className: 'row'});
const controls = parent => add(parent, 'div', {className: 'controls'});
const distinct = values => [...new Set(values)];
const sum = values => values.reduce((total, value) => total + value, 0);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
const digits = (value, count = 3) => value == null ? '–' : String(Number(value.toPrecision(count)));
const interval = e => (e.value == null ? '?' : digits(e.value)) + (e.low == null ? '' : ` [${digits(e.low)}, ${digits(e.high)}]`);

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return [...groups.values()];
}

// After Back a browser refills controls without telling the page. So every control opts out of that, and the page
// keeps the reader's choices in the history itself.
const choices = {...history.state};
const remember = more => history.replaceState(Object.assign(choices, more), '');
addEventListener('hashchange', () => remember({}));

/** A menu that calls back with the chosen item, starting with the one remembered, or else the first. */
function menu(parent, name, items, label, choose, owner = parent.closest('section').id) {
  const key = `${owner} ${name}`;
  const labels = items.map(label);
  const select = add(add(parent, 'label', {hidden: items.length < 2}, name), 'select', {autocomplete: 'off'},
    ...labels.map(text => element('option', {}, text)));
  select.selectedIndex = Math.max(0, labels.indexOf(choices[key]));
  select.onchange = () => {
    remember({[key]: labels[select.selectedIndex]});
    choose(items[select.selectedIndex]);
  };
  choose(items[select.selectedIndex]);
}

function table(parent, name, open) {
  const {title, caption, view, rowsInAll, shortened} = data.tables[name];
  if (!view.rows.length) return;
  const details = add(parent, 'details', {open, id: 'table-' + name});
  add(add(details, 'summary', {}, title + ' '), 'span', {}, caption);
  const line = (tag, cells) => element('tr', {}, ...cells.map((text, i) => {
    const {numeric, header} = view.columns[i];
    const kind = header === 'note' ? 'note' : numeric ? 'numeric' : /^[^[]{26}/.test(text) && tag === 'td' ? 'long' : '';
    // A cell may break before its interval, but not inside it or inside a count.
    return element(tag, {className: kind}, text.replace(/\[.*?]|^\d+ of \d+$/g, part => part.replaceAll(' ', '\u00a0')));
  }));
  const grid = add(add(details, 'div', {className: 'scroll'}), 'table');
  add(grid, 'thead', {}, line('th', view.columns.map(column => column.header)));
  add(grid, 'tbody', {}, ...view.rows.map(cells => line('td', cells)));
  view.notes.forEach(note => add(details, 'p', {className: 'notes'}, note));
  if (shortened) hint(details, `${name}.csv has all ${rowsInAll} rows.`);

  // Paper neither unfolds nor scrolls.
  let wasOpen;
  addEventListener('beforeprint', () => {
    wasOpen = details.open;
    details.open = true;
    grid.style.width = 'min-content';
    grid.style.cssText = `--shrink: ${Math.min(0.85, 0.97 * PAPER_WIDTH / grid.offsetWidth)}`;
  });
  addEventListener('afterprint', () => details.open = wasOpen);
}
