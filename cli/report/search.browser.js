// Searches and filters the program and the cross-reference of a conversion.
/* global paintAll */
const { programs, entries } = JSON.parse(document.getElementById('references').textContent);
const byId = (id) => document.getElementById(id);
const FIRST_DEVICES = 100;

/** X001 is X1, and width and case do not count. */
const plain = (text) => text.normalize('NFKC').toUpperCase().replace(/\s+/g, ' ').trim();
const deviceName = (text) => plain(text).replace(/(?<=^[A-Z]+?)0+(?=[\dA-F]+$)/, '');
const named = (query) => (query ? entries.filter(([device]) => deviceName(device) === deviceName(query)) : []);

function usesCell(uses) {
  const cell = document.createElement('td');
  for (let i = 0; i < uses.length; i += 3) {
    const [program, place, row] = uses.slice(i, i + 3);
    if (program === uses[i - 3] && place === uses[i - 2]) continue;
    const isFirst = program !== uses[i - 3];
    if (isFirst && (programs.length > 1 || !place)) cell.append(`${i ? '; ' : ''}${programs[program]}`);
    const link = document.createElement(row ? 'a' : 'span');
    if (row) link.href = `#${row}`;
    link.textContent = place || '→';
    cell.append(isFirst ? ' ' : ', ', link);
  }
  return cell;
}

function showDevices(most = FIRST_DEVICES) {
  const query = plain(byId('find-device').value);
  const exact = named(query);
  const found = exact.length
    ? exact
    : entries.filter((entry) => !query || plain(entry.slice(0, 3).join(' ')).includes(query));
  byId('devices').replaceChildren();
  for (const [device, label, comment, written, read] of found.slice(0, most)) {
    const row = byId('devices').appendChild(document.createElement('tr'));
    for (const text of [device, label, comment]) row.insertCell().textContent = text;
    row.append(usesCell(written), usesCell(read));
  }
  const all = query && found.length > most ? `${found.length} matches` : entries.length;
  byId('devices-shown').value = `${Math.min(found.length, most)} of ${all}`;
  byId('all-devices').hidden = found.length <= most;
}

const pairs = [...document.querySelectorAll('.pou > .pair')];
let searched;

/** The name of a device finds its uses, those within a pair or a block too, and not the longer names that start with it. */
function showRungs() {
  const [query, flag] = [plain(byId('find-rung').value), byId('filter-rungs').value];
  const users = new Set(named(query).flatMap(([, , , written, read]) => [...written, ...read]));
  if (query && !searched) {
    paintAll();
    searched = pairs.map((pair) => plain(pair.textContent));
  }
  let count = 0;
  pairs.forEach((pair, i) => {
    const matches = !query || (users.size ? users.has(pair.id) : searched[i].includes(query));
    pair.hidden = !matches || (flag !== '' && !pair.dataset.flags?.includes(flag));
    count += !pair.hidden;
  });
  for (const pou of document.querySelectorAll('.pou'))
    pou.hidden = (query || flag) && !pou.querySelector('.pair:not([hidden])');
  byId('rungs-shown').value = query || flag ? `${count} of ${pairs.length}` : '';
}

function clearFilter() {
  byId('find-rung').value = byId('filter-rungs').value = '';
  showRungs();
}

function goTo(id) {
  const target = byId(id);
  if (target?.closest('[hidden]')) clearFilter();
  paintAll();
  target?.scrollIntoView();
}

for (const id of ['find-rung', 'filter-rungs']) {
  byId(id).addEventListener('input', () => {
    showRungs();
    byId('program').scrollIntoView();
  });
}
byId('go-to').addEventListener('input', ({ target }) => (location.hash = target.value));
byId('find-device').addEventListener('input', () => showDevices());
byId('all-devices').addEventListener('click', () => showDevices(Infinity));
addEventListener('hashchange', () => goTo(location.hash.slice(1)));
addEventListener('click', ({ target }) => {
  const link = target.closest('a[href^="#"]');
  if (link?.hash === location.hash) goTo(link.hash.slice(1));
  const word = target.closest('.ladder .word');
  if (!word) return;
  byId('find-device').value = word.textContent.replace(/^K\d(?=[A-Z])|(?<=\d)[VZ]+\d*$|(?<=\d)\.[\dA-F]$/g, '');
  showDevices();
  location.hash = 'cross-reference';
  goTo('cross-reference');
});
// Paper cannot tell that a filter was on.
addEventListener('beforeprint', () => {
  clearFilter();
  byId('find-device').value = '';
  showDevices(Infinity);
});
showDevices();
if (location.hash) goTo(location.hash.slice(1));
