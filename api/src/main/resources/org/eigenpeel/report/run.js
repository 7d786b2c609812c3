'use strict';
// How the run went.

const {rounds, recorded} = report.history;
const thinned = rounds.length < recorded ? ` Showing ${rounds.length} of ${counted(recorded, 'round')}; all are in history.csv.` : '';
const logarithm = value => (value > 0 ? Math.log10(value) : null);
const logAxis = name => axis(name, {nameGap: 44, scale: true, minInterval: 1, axisLabel: {formatter: tick => (Number.isInteger(tick) ? `1e${tick}` : '')}});

const byRound = (yAxis, curves, describe) => ({
  height: 300,
  grid: {left: 76, right: 16, top: 10, bottom: 46},
  xAxis: axis('round', {minInterval: 1, min: 0, max: Math.max(2, ...rounds), splitLine: {show: false}}),
  yAxis,
  series: curves.map(({values, colour}) => ({
    type: 'line', color: colour, showSymbol: rounds.length <= 40, showAllSymbol: true, symbol: 'circle', symbolSize: 4, lineStyle: {width: 1.2},
    data: rounds.map((round, place) => [round, values[place]]),
  })),
  tooltip: {trigger: 'axis', formatter: ([{dataIndex}]) => lines(`round ${rounds[dataIndex]}`, ...describe(dataIndex))},
});

function drawResiduals() {
  const {owners, ownerCount} = report.history;
  const residuals = report.history.residuals.map(unpack);
  if (!residuals.some(values => values.some(value => value > 0))) return;
  const card = new Card('residuals', 'Residual by round');
  card.note.append(owners.length < ownerCount ? `${owners.length} of the ${ownerCount} components` : 'A line for each component',
    ', from the first in blue to the last in orange.', thinned);
  const curves = owners.map((owner, line) => ({
    values: residuals[line].map(logarithm), colour: echarts.color.lerp((owner - 1) / Math.max(1, ownerCount - 1), [BLUE, ORANGE]),
  }));
  const worst = place => owners.map((owner, line) => [owner, residuals[line][place]]).filter(([, residual]) => residual >= 0)
    .sort((a, b) => b[1] - a[1]).slice(0, 6).map(([owner, residual]) => `${componentName(owner - 1)}: ${format(residual, 2)}`);
  card.draw(() => byRound(logAxis('‖Σv − λv‖'), curves, worst));
}

function drawMetric() {
  const {metricE, metricM} = report.history;
  const error = metricE.some(value => value > 0);
  if (!error && (report.residuals || !metricM.some(Number.isFinite))) return;
  const [name, values] = error ? ['E', metricE] : ['M', metricM];
  const y = error ? {up: logAxis(name), place: logarithm} : span(name, values.filter(Number.isFinite));
  const card = new Card('metric', error ? 'Error by round' : 'Progress by round');
  card.note.append(error ? 'E is the distance from the true eigenvectors.' : 'M is the sum of vᵀΣv / k over the components; it rises as they improve.', thinned);
  card.draw(() => byRound(y.up, [{values: values.map(y.place), colour: BLUE}], place => [`${name} ${format(values[place])}`]));
}

function drawRun() {
  const [read, solve, total] = report.seconds.map(seconds => `${format(seconds, 3)} s`);
  new Card('run', 'Plan and time').root.append(...[
    report.plan,
    `${report.method} ${counted(report.rounds, 'round')}, in ${counted(report.groups, 'group')} on ${counted(report.nodes, 'node')}`
      + (report.bytesSent ? `, with ${format(report.bytesSent / 1e6, 3)} MB sent between nodes.` : '.'),
    `Reading took ${read} and solving ${solve}, which may overlap. With starting up it took ${total}.`,
  ].map(text => element('p', {}, text)));
}
