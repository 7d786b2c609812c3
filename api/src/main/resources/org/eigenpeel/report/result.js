'use strict';
// The cards that show what was found.

const componentName = (report, k) => `${report.matrix ? 'v' : 'PC'}${k + 1}`;

function cumulativeShares(report) {
  let sum = 0;
  return report.shares && report.shares.map(share => (sum += share));
}

function drawScree(report) {
  const card = new Card('scree');
  const cumulative = cumulativeShares(report);
  const height = linearAxis('eigenvalue', report.eigenvalues);
  const series = [{name: 'eigenvalue', type: 'bar', barMaxWidth: 44, data: report.eigenvalues.map(height.place)}];
  const yAxis = [beside(height.option)];
  if (cumulative) {
    series.push({name: 'cumulative', type: 'line', yAxisIndex: 1, showSymbol: cumulative.length <= 40, data: cumulative});
    yAxis.push({
      type: 'value', name: 'cumulative share', min: 0, max: 1, splitLine: {show: false}, nameTextStyle: {align: 'right', color: ORANGE},
      axisLabel: {color: ORANGE, formatter: tick => `${Math.round(100 * tick)}%`},
    });
  }
  card.note(report.matrix ? 'The eigenvalues of the matrix.' : 'The variance along each component, and the share of all variance up to it.');
  card.draw({
    xAxis: below({type: 'category', name: 'component', data: report.eigenvalues.map((_, k) => k + 1)}),
    yAxis,
    series,
    tooltip: {
      trigger: 'axis',
      formatter: ([{dataIndex: k}]) => lines(
        componentName(report, k),
        `eigenvalue ${format(report.eigenvalues[k], 6)}`,
        ...(cumulative ? [`share ${percent(report.shares[k])}, cumulative ${percent(cumulative[k])}`] : [])),
    },
  });
}

function drawSpectrum(report) {
  const card = new Card('spectrum');
  const columns = [
    ['Component', report.eigenvalues, (_, k) => componentName(report, k)],
    ['Eigenvalue', report.eigenvalues, value => format(value, 7)],
    ['Share', report.shares, percent],
    ['Cumulative', cumulativeShares(report), percent],
    ['Residual', report.residuals, value => format(value, 2)],
  ].filter(([, values]) => values);
  card.note(report.residuals ? 'A residual is ‖Σv − λv‖: some true eigenvalue is at most that far from λ.' : 'A stream measures no residuals.');
  card.part('table').append(element('tr', ...columns.map(([name]) => element('th', name))));
  report.eigenvalues.forEach((_, k) =>
    card.part('table').append(element('tr', ...columns.map(([, values, text]) => element('td', text(values[k], k))))));
}

const isNumber = text => text.trim() !== '' && Number.isFinite(Number(text));

/** The rows that share each colour: one group a value, with the rarest pooled when colours run out. */
function colourGroups(values) {
  const rows = new Map();
  values.forEach((value, row) => (rows.get(value) || rows.set(value, []).get(value)).push(row));
  const bySize = [...rows].sort((a, b) => b[1].length - a[1].length);
  const groups = bySize.slice(0, PALETTE.length)
    .sort(([a], [b]) => (isNumber(a) && isNumber(b) ? a - b : a.localeCompare(b, 'en', {numeric: true})))
    .map(([name, members], place) => ({name: name || '(empty)', members, colour: PALETTE[place]}));
  const rest = bySize.slice(PALETTE.length);
  return rest.length ? [...groups, {name: `${rest.length} more`, members: rest.flatMap(([, members]) => members), colour: GREY, z: 1}] : groups;
}

/** A label of many numbers gets a ramp of colours, and any other a legend. */
function colouring(label, rows) {
  const all = Array.from({length: rows}, (_, row) => row);
  if (!label) return {groups: [{name: '', members: all, colour: BLUE}]};
  const numbered = all.filter(row => isNumber(label.values[row]));
  if (new Set(label.values).size <= PALETTE.length || numbered.length < 0.9 * rows) {
    const groups = colourGroups(label.values);
    return {groups, legend: {type: 'scroll', top: 0, itemWidth: 10, itemHeight: 10, formatter: place => literal(groups[place].name)}};
  }
  const numbers = numbered.map(row => Number(label.values[row]));
  const [min, max] = [Math.min(...numbers), Math.max(...numbers)];
  return {
    groups: [{members: numbered, colour: BLUE}, {members: all.filter(row => !isNumber(label.values[row])), colour: GREY}],
    visualMap: {min, max, seriesIndex: 0, dimension: 3, orient: 'horizontal', top: 0, right: 12, itemWidth: 10,
      text: [format(max), format(min)], inRange: {color: ['#440154', '#31688e', '#35b779', '#e8d31f']}},
  };
}

function drawScores(report) {
  const card = new Card('scores');
  const {points, labels, description, chosenLabel} = report.sample;
  if (!points.length) return card.hide();
  card.note(description);
  const names = points[0].map((_, k) => componentName(report, k));
  const titled = k => names[k] + (report.shares ? ` (${percent(report.shares[k])})` : '');
  const fewValues = labels.findIndex(({values}) => new Set(values).size > 1 && new Set(values).size <= Math.min(PALETTE.length, values.length / 2));
  const across = card.menu('x', names, 0, draw);
  const up = card.menu('y', names, Math.min(1, names.length - 1), draw);
  const colour = card.menu('colour', ['none', ...labels.map(({name}) => name || '(index)')], 1 + (chosenLabel >= 0 ? chosenLabel : fewValues), draw);

  function draw() {
    // With one component there is nothing to plot it against but the order of the rows.
    const xs = points.map((point, row) => (names.length > 1 ? point[across()] : row + 1));
    const ys = points.map(point => point[up()]);
    const x = linearAxis(names.length > 1 ? titled(across()) : 'sampled rows, in order', xs);
    const y = linearAxis(titled(up()), ys);
    const label = labels[colour() - 1];
    const {groups, ...key} = colouring(label, points.length);
    card.draw({
      ...key,
      grid: {top: label ? 56 : 36},
      xAxis: below({...x.option, scale: true}),
      yAxis: beside({...y.option, scale: true}),
      series: groups.map((group, place) => ({
        type: 'scatter', name: String(place), z: group.z || 2, symbolSize: points.length > 500 ? 5 : 8,
        itemStyle: {color: group.colour, opacity: 0.75},
        data: group.members.map(row => [x.place(xs[row]), y.place(ys[row]), row, key.visualMap ? Number(label.values[row]) : 0]),
      })),
      tooltip: {
        formatter: ({value: [, , row]}) => lines(
          ...labels.map(({name, values}) => (name ? `${name}: ${values[row]}` : values[row])),
          ...points[row].map((score, k) => `${names[k]} ${format(score)}`)),
      },
    });
  }
  draw();
}

function drawLoadings(report) {
  const card = new Card('loadings');
  const shown = report.loadings[0].names.length;
  const chosen = card.menu('component', report.loadings.map((_, k) => componentName(report, k)), 0, draw);
  card.note((shown < report.columns ? `The ${shown} entries of largest size, of ${whole(report.columns)}.` : 'Every entry of the unit vector, by size.')
    + (report.loadings.length < report.eigenvalues.length ? ` Components beyond the first ${report.loadings.length} are in components.npy.` : ''));

  function draw() {
    const {names, values} = report.loadings[chosen()];
    card.draw({
      grid: {top: 8},
      xAxis: below(linearAxis(`loading on ${componentName(report, chosen())}`, values).option),
      yAxis: {type: 'category', inverse: true, data: names.map((_, place) => place), axisTick: {show: false},
        axisLabel: {interval: 0, formatter: place => literal(names[place])}},
      series: [{type: 'bar', barMaxWidth: 32, data: values.map(value => ({value, itemStyle: {color: value < 0 ? BLUE : ORANGE}}))}],
      tooltip: {trigger: 'axis', axisPointer: {type: 'shadow'}, formatter: ([{dataIndex}]) => lines(names[dataIndex], format(values[dataIndex]))},
    });
  }
  draw();
}

function drawPictures(report) {
  const card = new Card('pictures');
  if (!report.pictures) return card.hide();
  const {width, height, channels, components, mean} = report.pictures;
  card.note((channels === 1 ? 'Orange is positive and blue negative.' : 'Middle grey is zero in each colour.')
    + (components.length < report.eigenvalues.length ? ` These are the first ${components.length}.` : ''));
  const diverging = level => (level > 127 ? [176, 62, 8] : [16, 72, 148]).map(end => 255 + (end - 255) * Math.abs(level - 127) / 127);

  function add(encoded, caption, shade) {
    const levels = Uint8Array.from(atob(encoded), letter => letter.charCodeAt(0));
    const image = new ImageData(width, height);
    for (let pixel = 0; pixel < width * height; pixel++) {
      image.data.set([...(channels === 1 ? shade(levels[pixel]) : levels.subarray(3 * pixel, 3 * pixel + 3)), 255], 4 * pixel);
    }
    const canvas = Object.assign(element('canvas'), {width, height});
    canvas.getContext('2d').putImageData(image, 0, 0);
    card.part('#gallery').append(element('figure', canvas, element('figcaption', caption)));
  }
  if (mean) add(mean, 'mean', level => [level, level, level]);
  components.forEach((encoded, k) => add(encoded, componentName(report, k) + (report.shares ? `, ${percent(report.shares[k])}` : ''), diverging));
}
