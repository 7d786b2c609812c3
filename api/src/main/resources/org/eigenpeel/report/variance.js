'use strict';
// How much each component holds.

let sharesSoFar = 0;
const cumulative = report.shares && report.shares.map(share => (sharesSoFar += share));

function drawScree() {
  const card = new Card('scree', 'Scree');
  const values = report.shares ? report.shares.map(share => 100 * share) : report.eigenvalues;
  card.note.append(report.shares ? 'The share of all variance that lies along each component.' : 'The eigenvalues.');
  const running = cumulative && values.length > 1 ? card.checkbox('cumulative', false) : () => false;
  card.draw(width => {
    const totals = running() ? cumulative.map(share => 100 * share) : [];
    const y = span(report.shares ? 'variance explained (%)' : 'eigenvalue', [0, ...values, ...totals], 0.1);
    const room = (width - y.inset) / values.length;
    // Of narrow bars, the first ten are labelled where the label before leaves room.
    const clears = (earlier, k) => (k - earlier) * room >= 38 || 224 * (y.fraction(values[earlier]) - y.fraction(values[k])) >= 11;
    const labelled = values.reduce((kept, _, k) => (room >= 40 || (k < 10 && (!k || clears(kept.at(-1), k))) ? [...kept, k] : kept), []);
    const label = {
      show: Boolean(report.shares), position: room < 40 ? [0, -13] : 'top', color: INK, fontSize: room < 40 ? 11 : 12,
      formatter: ({value, dataIndex}) => (labelled.includes(dataIndex) ? percent(value / 100) : ''),
    };
    return {
      height: 280,
      grid: {left: y.inset, right: 10, top: 10, bottom: 46},
      xAxis: axis('component', {type: 'category', data: values.map((_, k) => k + 1), axisTick: {show: false}, splitLine: {show: false}}),
      yAxis: {...y.up, ...(values.every(value => value >= 0) && {min: 0, axisLabel: {...y.up.axisLabel, showMinLabel: true}})},
      series: [
        {type: 'bar', color: BLUE, barMaxWidth: 64, barCategoryGap: '20%', label, data: values.map(y.place)},
        {type: 'line', color: ORANGE, symbol: 'circle', symbolSize: 6, showSymbol: room > 10, data: totals},
      ],
      tooltip: {
        trigger: 'axis',
        formatter: ([{dataIndex: k}]) => lines(componentName(k), `eigenvalue ${format(report.eigenvalues[k], 6)}`,
          ...(cumulative ? [`share ${percent(report.shares[k])}, cumulative ${percent(cumulative[k])}`] : [])),
      },
    };
  });
}

function drawSpectrum() {
  const card = new Card('spectrum', 'Components');
  const columns = [
    ['', report.eigenvalues, (_, k) => componentName(k)],
    ['Eigenvalue', report.eigenvalues, value => format(value, 6)],
    ['Share', report.shares, percent],
    ['Cumulative', cumulative, percent],
    ['Residual', report.residuals, value => format(value, 2)],
  ].filter(([, values]) => values);
  card.note.append(report.matrix ? '' : 'An eigenvalue is a component’s variance. ',
    report.residuals ? 'An exact one lies within the residual.' : '');
  const head = element('tr', {}, ...columns.map(([name]) => element('th', {}, name)));
  const rows = report.eigenvalues.map((_, k) => element('tr', {}, ...columns.map(([, values, text]) => element('td', {}, text(values[k], k)))));
  card.root.append(element('div', {className: 'scroll'}, element('table', {}, head, ...rows)));
}
