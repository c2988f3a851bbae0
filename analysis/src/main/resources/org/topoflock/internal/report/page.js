// Elements, controls and tables. Text enters the page only as text nodes, never as markup.

const data = JSON.parse(document.getElementById('data').textContent);

function add(parent, tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  parent.append(element);
  return element;
}

const section = id => document.getElementById(id);
const hint = (parent, text) => add(parent, 'p', {className: 'hint'}, text);
const row = parent => add(parent, 'div', {className: 'row'});
const controls = parent => add(parent, 'div', {className: 'controls'});
const distinct = values => [...new Set(values)];
const digits = (value, count = 3) => value == null ? '–' : String(Number(value.toPrecision(count)));
const interval = e => digits(e.value) + (e.low == null ? '' : ` [${digits(e.low)}, ${digits(e.high)}]`);

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return [...groups.values()];
}

/** A menu that calls back with the chosen item, starting with the first. */
function menu(parent, name, items, label, choose) {
  const select = add(add(parent, 'label', {hidden: items.length < 2}, name + ' '), 'select');
  items.forEach(item => add(select, 'option', {}, label(item)));
  select.onchange = () => choose(items[select.selectedIndex]);
  choose(items[0]);
}

function table(parent, name, open) {
  const {title, caption, view, rowsInAll} = data.tables[name];
  if (!rowsInAll) return;
  const details = add(parent, 'details', {open});
  add(add(details, 'summary', {}, title + ' '), 'span', {}, caption);
  const grid = add(add(details, 'div', {className: 'scroll'}), 'table');
  const line = (tag, cells) => {
    const tr = add(grid, 'tr');
    cells.forEach((text, i) => add(tr, tag, {className: view.columns[i].numeric ? 'numeric' : ''}, text));
  };
  if (view.rows.length) line('th', view.columns.map(column => column.header));
  view.rows.forEach(cells => line('td', cells));
  view.notes.forEach(note => add(details, 'p', {className: 'notes'}, note));
  if (rowsInAll > view.rows.length) hint(details, `${name}.csv has all ${rowsInAll} rows.`);
}
