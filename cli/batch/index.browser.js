// Sorts and filters the table of projects in index.html.
const table = document.getElementById('project-table');
const [search, distinct, shown] = ['search', 'distinct', 'shown'].map((id) => document.getElementById(id));
const filters = [...document.querySelectorAll('.controls select')];
const headings = [...table.tHead.rows[0].cells];
const folded = (text) => text.normalize('NFKC').toLowerCase();
const rows = [...table.tBodies[0].rows].map((element) => ({
  element,
  facets: JSON.parse(element.dataset.facets),
  text: folded([...element.querySelectorAll('td:not(.number)')].map((cell) => cell.textContent).join('\n')),
}));

function applyFilters() {
  const words = folded(search.value).split(/\s+/);
  const chosen = filters.filter(({ value }) => value);
  for (const { element, facets, text } of rows) {
    const fits =
      words.every((word) => text.includes(word)) && chosen.every((one) => facets[one.name].includes(one.value));
    element.hidden = !fits || (distinct.checked && element.classList.contains('duplicate'));
  }
  const count = rows.filter(({ element }) => !element.hidden).length;
  shown.textContent = count < rows.length ? `${count} of ${rows.length} projects match the filter.` : '';
}

/** Numbers start with the largest. Empty cells come last either way. */
function sortBy(heading) {
  const isNumber = heading.classList.contains('number');
  const isDescending = heading.hasAttribute('aria-sort') ? heading.getAttribute('aria-sort') === 'ascending' : isNumber;
  for (const other of headings) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', isDescending ? 'descending' : 'ascending');
  const compare = isNumber ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
  const keyed = rows.map(({ element }) => {
    const cell = element.cells[heading.cellIndex];
    return { element, key: cell.dataset.value ?? cell.textContent };
  });
  keyed.sort((a, b) => !a.key - !b.key || compare(a.key, b.key) * (isDescending ? -1 : 1));
  const body = document.createElement('tbody');
  table.tBodies[0].remove();
  for (const { element } of keyed) body.append(element);
  table.append(body);
}

for (const control of [search, distinct, ...filters]) control.addEventListener('input', applyFilters);
for (const heading of headings) heading.addEventListener('click', () => sortBy(heading));
for (const link of document.querySelectorAll('[data-obstacle]')) {
  link.addEventListener('click', () => {
    [search.value, distinct.checked] = ['', false];
    for (const one of filters) one.value = one.name === 'obstacle' ? link.dataset.obstacle : '';
    applyFilters();
  });
}
// The browser fills the controls in again when the reader comes back from a report.
addEventListener('pageshow', () => setTimeout(applyFilters));
