'use strict';
// Users' text enters the page only as text nodes, through append().
const LISTED = 20;
const endedJobs = new Map();
let cancelFault = '';

function element(tag, attributes, ...children) {
  const made = ['svg', 'line', 'polyline', 'text'].includes(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag) : document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children.filter(child => child != null));
  return made;
}

const row = (...cells) => element('tr', {}, ...cells.map(cell => element('td', {}, cell)));
const span = (kind, text) => element('span', {class: kind}, text ?? '');
const note = text => element('p', {class: 'note'}, text);
const count = (number, noun) => `${number.toLocaleString()} ${noun}${number === 1 ? '' : 's'}`;
const gigabytes = bytes => `${(bytes / 2 ** 30).toFixed(1)} GB`;
const time = text => text && new Date(text).toLocaleString([], {dateStyle: 'short', timeStyle: 'medium'});
const cancelButton = job => element('button', {'data-cancel': job.id}, 'Cancel');
const bar = shares => element('div', {class: 'bar'}, ...Object.entries(shares).map(
  ([kind, share]) => element('div', {class: kind, style: `width: ${100 * share}%`})));

function duration(from, to) {
  const seconds = Math.max(0, Math.round((new Date(to) - new Date(from)) / 1000));
  return seconds < 120 ? `${seconds} s` : seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

// The origin leaves out a password in the page's own URL, which fetch() would refuse.
async function call(path, method = 'GET') {
  const response = await fetch(`${location.origin}/v1/${path}`, {method, signal: AbortSignal.timeout(10000)});
  const body = await response.json();
  if (!response.ok) throw Object.assign(new Error(body.error), {status: response.status});
  return body;
}

function residualChart(solving, round) {
  const points = [...solving.history.filter(point => point.round < round), {round, worst: solving.worst_residual}]
    .filter(point => point.worst > 0).map(point => [point.round, Math.log10(point.worst)]);
  if (!points.length) return null;
  const low = Math.floor(Math.min(...points.map(point => point[1])));
  const high = Math.max(low + 1, Math.ceil(Math.max(...points.map(point => point[1]))));
  const x = at => 44 + 426 * at / Math.max(round, 1);
  const y = power => 130 - 120 * (power - low) / (high - low);
  const chart = element('svg', {viewBox: '0 0 480 150', role: 'img', 'aria-label': 'Worst residual by round'});
  for (let power = high; power >= low; power -= Math.ceil((high - low) / 5)) {
    chart.append(element('line', {x1: 44, x2: 470, y1: y(power), y2: y(power)}),
      element('text', {x: 38, y: y(power) + 4, 'text-anchor': 'end'}, `1e${power}`));
  }
  chart.append(element('polyline', {points: points.map(([at, power]) => `${x(at)},${y(power)}`).join(' ')}),
    element('text', {x: 44, y: 146}, 'Worst residual by round'),
    element('text', {x: 470, y: 146, 'text-anchor': 'end'}, round.toLocaleString()));
  return chart;
}

function progress(job) {
  const {reading, solving} = job.progress ?? {};
  if (reading) return [note(`Read ${count(reading.rows, 'row')}`), bar({used: reading.rows / reading.expected_rows || 0})];
  if (!solving) return [note('Starting')];
  const {locked, moving, waiting} = solving.owners ?? {};
  const all = locked + moving + waiting;
  if (!all) return [note(`Round ${job.round.toLocaleString()}`), bar({used: solving.fraction})];
  return [residualChart(solving, job.round), bar({locked: locked / all, moving: moving / all}),
    note(`Owners: ${locked} locked, ${moving} moving, ${waiting} waiting`)];
}

const runningCard = job => element('article', {class: 'card'},
  element('header', {}, element('h3', {}, job.input), cancelButton(job)),
  note(`${job.id} · attempt ${job.attempt} on ${count(job.nodes.length, 'node')} · started ${time(job.started)}`),
  job.waiting_for && element('p', {class: 'warning'}, `Waiting for ${job.waiting_for}`),
  ...progress(job), ...job.notices.slice(-3).map(note));

function nodeRow(node, running) {
  const share = running.reduce((sum, job) => sum + (job.nodes.includes(node.address) ? job.memory_share : 0), 0);
  return row(node.address, node.reachable ? (node.coordinator ? 'up, coordinator' : 'up') : span('unreachable', 'unreachable'),
    node.threads, gigabytes(node.memory_bytes), bar({used: share}), `${Math.round(100 * share)}%`);
}

const queueRow = job => row(job.queue_position, span('text', job.id), span('text', job.input), time(job.submitted),
  span('text', job.waiting_for), cancelButton(job));

const endedRow = job => row(span('text', job.id), span('text', job.input), span(job.state, job.state), time(job.ended),
  job.started && duration(job.started, job.ended), job.state === 'done'
    ? element('a', {href: `/v1/jobs/${job.id}/result/report.html`}, 'Report') : span('text note', job.error?.slice(0, 400)));

// Replaces only the nodes that changed, so that a button survives from press to release and keeps the focus.
function merge(old, fresh) {
  const wanted = [...fresh.childNodes];
  [...old.childNodes].slice(wanted.length).forEach(child => child.remove());
  wanted.forEach((child, at) => {
    const present = old.childNodes[at];
    if (!present) old.append(child);
    else if (present.cloneNode().isEqualNode(child.cloneNode())) merge(present, child);
    else present.replaceWith(child);
  });
}

function show(id, children) {
  const holder = document.getElementById(id);
  merge(holder, element('div', {}, ...children));
  holder.closest('section')?.toggleAttribute('hidden', !children.length);
}

async function status(summary) {
  const key = `${summary.id} ${summary.submitted}`;
  // A job may be deleted between the list and this request.
  const job = endedJobs.get(key) ?? await call(`jobs/${summary.id}`).catch(fault => {
    if (fault.status !== 404) throw fault;
  });
  if (job && !['queued', 'running'].includes(job.state)) endedJobs.set(key, job);
  return job;
}

async function refresh() {
  const warnings = [cancelFault];
  let nodes = [], running = [];
  try {
    nodes = await call('nodes');
    const [health, limits, all] = await Promise.all(['health', 'limits', 'jobs'].map(path => call(path)));
    const inState = (...states) => all.filter(job => states.includes(job.state));
    const jobs = (await Promise.all([...inState('running'), ...inState('queued').slice(0, LISTED),
      ...inState('done', 'failed', 'cancelled').slice(-LISTED).reverse()].map(status))).filter(Boolean);
    const waiting = jobs.filter(job => job.queue_position).sort((a, b) => a.queue_position - b.queue_position);
    running = jobs.filter(job => job.nodes.length);
    show('running', running.map(runningCard));
    show('queue', waiting.map(queueRow));
    show('ended', jobs.filter(job => !['queued', 'running'].includes(job.state)).map(endedRow));
    show('summary', [`${count(nodes.length, 'node')} · ${running.length} running · `
      + `${inState('queued', 'running').length - running.length} waiting · ${gigabytes(limits.free_store_bytes)} free in the store`]);
    warnings.push(health.reason);
  } catch (fault) {
    warnings.push(fault.status ? fault.message : 'This node does not answer. What is shown may be out of date.');
  }
  if (nodes.length) show('nodes', nodes.map(node => nodeRow(node, running)));
  const warning = document.getElementById('warning');
  warning.textContent = warnings.filter(Boolean).join(' · ');
  warning.hidden = !warning.textContent;
  setTimeout(refresh, 1000);
}

document.addEventListener('click', async ({target}) => {
  const id = target.dataset.cancel;
  if (id && confirm(`Cancel job ${id}?`)) {
    cancelFault = await call(`jobs/${id}/cancel`, 'POST').then(() => '', fault => `Job ${id} was not cancelled: ${fault.message}`);
  }
});
refresh();
