'use strict';
// The rows on a plane of two components: the score plot and the biplot.

const scores = report.sample.scores.map(unpack);
const sampled = scores[0].map((_, row) => row);
const labels = report.sample.labels.map(label => ({...label, distinct: new Set(label.values).size}));

const isNumber = text => text.trim() !== '' && Number.isFinite(Number(text));
const nameLabel = labels.find(({distinct, values}) => distinct > 0.9 * sampled.length && !values.some(value => isNumber(value) && /\./.test(value)));
const rowName = row => (nameLabel ? nameLabel.values[row] : report.sample.places[row]);

/** The label that was asked for, or else the one whose few groups explain most of the first two components. */
function defaultLabel() {
  const separation = ({values, distinct}) => {
    if (distinct < 2 || distinct > Math.min(PALETTE.length, sampled.length / 2)) return -Infinity;
    const groups = [...rowsByValue(values).values()];
    return sum(scores.slice(0, 2).map(axis => {
      const squares = rows => rows.length * covariance(rows.map(row => axis[row]), rows.map(row => axis[row]));
      return -(sum(groups.map(squares)) / squares(sampled) || 0) / (sampled.length - distinct);
    }));
  };
  const chosen = labels.findIndex(label => label.chosen && (label !== nameLabel || label.values.every(isNumber) || sampled.length <= 12));
  const merits = labels.map(separation);
  const best = Math.max(...merits);
  return chosen >= 0 || best === -Infinity ? chosen : merits.indexOf(best);
}

function rowsByValue(values) {
  const rows = new Map();
  values.forEach((value, row) => (rows.get(value) || rows.set(value, []).get(value)).push(row));
  return rows;
}

function covariance(xs, ys) {
  const [meanX, meanY] = [sum(xs) / xs.length, sum(ys) / ys.length];
  return sum(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) / xs.length;
}

/** The outline that holds 95% of a normal distribution with these points' mean and covariance. */
function ellipse(xs, ys) {
  const radius = Math.sqrt(-2 * Math.log(0.05) * xs.length / (xs.length - 1));
  const [meanX, meanY] = [sum(xs) / xs.length, sum(ys) / ys.length];
  const a = Math.sqrt(covariance(xs, xs));
  const b = covariance(xs, ys) / a || 0;
  const c = Math.sqrt(Math.max(0, covariance(ys, ys) - b * b));
  return Array.from({length: 96}, (_, step) => [Math.cos(step * Math.PI / 48), Math.sin(step * Math.PI / 48)])
    .map(([cos, sin]) => [meanX + radius * a * cos, meanY + radius * (b * cos + c * sin)]);
}

/** A label of many numbers gets a ramp of colours. Any other gets a colour for each value, and grey for the rarest. */
function colouring(label) {
  if (!label) return {groups: [{rows: sampled, colour: BLUE}]};
  const numbered = sampled.filter(row => isNumber(label.values[row]));
  if (label.distinct > PALETTE.length && numbered.length >= 0.9 * sampled.length) {
    const numbers = numbered.map(row => Number(label.values[row]));
    const [min, max] = [Math.min(...numbers), Math.max(...numbers)];
    return {
      groups: [{rows: numbered, colour: BLUE}, {rows: sampled.filter(row => !isNumber(label.values[row])), colour: GREY}],
      ramp: {min, max, seriesIndex: 0, dimension: 3, orient: 'horizontal', top: 0, right: 10, padding: 0, itemWidth: 10, hoverLink: false,
        text: [format(max), `${literal(label.name)}  ${format(min)}`], inRange: {color: ['#440154', '#31688e', '#35b779', '#e8d31f']}},
    };
  }
  const bySize = [...rowsByValue(label.values)].sort((a, b) => b[1].length - a[1].length);
  const groups = bySize.slice(0, PALETTE.length)
    .sort(([a], [b]) => !a - !b || (isNumber(a) && isNumber(b) ? a - b : a.localeCompare(b, 'en', {numeric: true})))
    .map(([name, rows], place) => ({name: name || '(empty)', rows, colour: name ? PALETTE[place] : GREY, outlined: name && rows.length > 3}));
  const rest = bySize.slice(PALETTE.length);
  return {named: true, groups: rest.length ? [...groups, {name: `${rest.length} more`, rows: rest.flatMap(([, rows]) => rows), colour: GREY}] : groups};
}

/** Adds the menus of a plane, and returns what reads its two components. */
function planeMenus(card, first = 0) {
  const names = scores.length > 2 ? scores.map((_, k) => componentName(k)) : [];
  const [x, y] = [card.menu('x', names, first), card.menu('y', names, first + 1)];
  return () => (names.length ? [x(), y()] : [0, scores.length - 1]);
}

const colourMenu = card => card.menu('colour', ['none', ...labels.map(({name}) => name || '(index)')], 1 + defaultLabel());

/** Dashed lines through the origin, as a series. */
const zeroLines = () => ({
  type: 'line', data: [],
  markLine: {silent: true, symbol: 'none', label: {show: false}, lineStyle: {color: GREY, type: [4, 4]}, z: 1, data: [{xAxis: 0}, {yAxis: 0}]},
});

function rowTooltip({value: [, , row]}) {
  return lines(rowName(row) || '', ...labels.filter(label => label !== nameLabel).map(({name, values}) => `${name}: ${values[row]}`),
    scores.map((axis, k) => `${componentName(k)} ${format(axis[row], 3)}`).join(', '));
}

/** The chart of the rows on a plane. It takes in the points of `reach` too, and comes with what turns a point into pixels. */
function scorePlot(width, [a, b], label, {outlines, reach = [], opacity = 0.8}) {
  // With one component there is nothing to plot it against but the order of the rows.
  const [xs, ys] = [scores.length > 1 ? scores[a] : sampled.map(row => row + 1), scores[b]];
  const {groups, named, ramp} = colouring(label);
  const shapes = groups.map(({rows, outlined}) => (outlines && outlined ? ellipse(rows.map(row => xs[row]), rows.map(row => ys[row])) : []));
  const extra = [...shapes.flat(), ...reach];
  const x = span(scores.length > 1 ? withShare(a) : 'in the order of the input', [...xs, ...extra.map(([value]) => value)]);
  const y = span(withShare(b), [...ys, ...extra.map(([, value]) => value)]);
  const key = named ? legend(groups.map(({name}) => name), width) : {height: ramp ? 24 : 4};
  const box = {left: y.inset, right: width - 10, top: key.height, bottom: key.height + Math.min(400, Math.max(270, 0.72 * width))};
  const points = groups.map(({rows, colour}, place) => ({
    type: 'scatter', name: String(place), z: 3, progressive: 0, color: colour, itemStyle: {opacity},
    symbolSize: (xs.length > 1000 ? 4.5 : xs.length > 400 ? 5.5 : 7) * (width < 450 ? 0.8 : 1),
    data: rows.map(row => [x.place(xs[row]), y.place(ys[row]), row, ramp ? Number(label.values[row]) : 0]),
  }));
  const ellipses = groups.map(({colour}, place) => ({
    type: 'custom', name: String(place), z: 2, silent: true, color: colour, data: shapes[place].length ? [[0, 0]] : [],
    renderItem: (_, {coord}) => ({
      type: 'polygon', shape: {points: shapes[place].map(([u, v]) => coord([x.place(u), y.place(v)]))},
      style: {fill: echarts.color.modifyAlpha(colour, groups.length > 5 ? 0.03 : 0.09), stroke: colour, lineWidth: 1.2},
    }),
  }));
  return {
    box,
    pixel: (u, v) => ({x: box.left + x.fraction(u) * (box.right - box.left), y: box.bottom - y.fraction(v) * (box.bottom - box.top)}),
    colourOf: row => (named ? groups.find(({rows}) => rows.includes(row)).colour : SOFT),
    chart: {
      height: box.bottom + 46,
      grid: {left: box.left, right: 10, top: box.top, bottom: 46},
      xAxis: x.across,
      yAxis: y.up,
      ...(named && {legend: key.option}),
      ...(ramp && {visualMap: ramp}),
      series: [...points, ...ellipses, zeroLines()],
      tooltip: {formatter: rowTooltip},
    },
  };
}

function sampleNote() {
  const [noun, count] = [report.matrix ? 'entries of the eigenvectors' : 'rows', whole(sampled.length)];
  return {
    all: `All ${count} ${noun}.`,
    spread: `${count} ${noun}, spread evenly over all of them.`,
    first: `The first ${count} rows, since the rest could not be reached cheaply. If the input is sorted, they are not typical.`,
  }[report.sample.coverage];
}

function drawScores() {
  if (!sampled.length) return;
  const card = new Card('scores', report.matrix ? 'Eigenvectors' : 'Scores');
  // The lowest eigenvector of a graph's Laplacian is constant.
  const isConstant = Math.max(...scores[0]) - Math.min(...scores[0]) < 1e-4 * largest(scores[0]);
  const plane = planeMenus(card, isConstant && scores.length > 2 ? 1 : 0);
  const colour = colourMenu(card);
  const hasGroups = scores.length > 1 && labels.some(({distinct}) => distinct <= sampled.length / 4);
  const outlines = hasGroups ? card.checkbox('ellipses', !(labels[colour() - 1]?.distinct > 6)) : () => false;
  const names = (nameLabel || report.matrix) && sampled.length <= 200 ? card.checkbox('names', sampled.length <= 60) : () => false;
  card.note.append(sampleNote(), hasGroups ? ' Ellipses are 95% regions of normal distributions.' : '');
  card.draw(width => {
    const [a, b] = plane();
    const {chart, box, pixel, colourOf} = scorePlot(width, [a, b], labels[colour() - 1], {outlines: outlines()});
    const texts = (names() ? sampled : []).map(row => ({
      text: literal(rowName(row), 18), ...pixel(scores.length > 1 ? scores[a][row] : row + 1, scores[b][row]), angle: -Math.PI / 2, colour: colourOf(row),
    }));
    return {...chart, graphic: placeTexts(texts, box)};
  });
}

/** The columns whose arrows are longest in a plane, longest first. */
function longestArrows([a, b], width) {
  const length = ({coordinates}) => Math.hypot(coordinates[a], coordinates[b]);
  return [...report.arrows].sort((first, second) => length(second) - length(first)).slice(0, width < 450 && report.columns > 10 ? 6 : 10);
}

/** Arrows from `origin` to `tips`, with their names, in pixels. */
function arrowGraphics(origin, tips, box) {
  const items = tips.map(tip => ({...tip, text: literal(tip.name, 20), angle: Math.atan2(tip.y - origin.y, tip.x - origin.x)}));
  const arrows = items.flatMap(({x, y, angle, colour}) => {
    const back = (length, turn) => [x - length * Math.cos(angle + turn), y - length * Math.sin(angle + turn)];
    const head = Math.min(9, Math.hypot(x - origin.x, y - origin.y));
    return [
      {type: 'polyline', shape: {points: [[origin.x, origin.y], back(head / 2, 0)]}, style: {stroke: colour, fill: 'none', lineWidth: 1.4}},
      {type: 'polygon', shape: {points: [[x, y], back(head, 0.35), back(head, -0.35)]}, style: {fill: colour}},
    ];
  });
  const shafts = items.flatMap(({x, y}) => Array.from({length: 21}, (_, step) => ({x: x + (origin.x - x) * step / 20, y: y + (origin.y - y) * step / 20})));
  return [...arrows.map(shape => ({...shape, z: 9, silent: true})), ...placeTexts(items, box, shafts)];
}

function drawBiplot() {
  if (!sampled.length || !report.arrows.length || !report.shares || report.curves) return;
  const card = new Card('biplot', 'Biplot');
  const plane = planeMenus(card);
  const colour = colourMenu(card);
  card.note.append(report.columns > 10 ? 'The longest arrows. Rows in the direction of one are high in its column.' : 'Rows in an arrow’s direction are high in its column.');
  card.draw(width => {
    const [a, b] = plane();
    const arrows = longestArrows([a, b], width);
    // One factor for all arrows, so that they fill the cloud and keep their relative lengths.
    const factor = 0.72 * Math.min(...[a, b].map(k => largest(scores[k]) / largest(arrows.map(({coordinates}) => coordinates[k])) || Infinity));
    const reach = arrows.map(({coordinates}) => [a, b].map(k => (Number.isFinite(factor) ? factor * coordinates[k] : 0)));
    const {chart, box, pixel} = scorePlot(width, [a, b], labels[colour() - 1], {reach: [[0, 0], ...reach], opacity: 0.45});
    const tips = arrows.map(({name}, place) => ({name, ...pixel(...reach[place]), colour: INK}));
    return {...chart, graphic: arrowGraphics(pixel(0, 0), tips, box)};
  });
}
