'use strict';
// The heading, and the cards that show how the run went.

function drawHeading(report) {
  const count = report.eigenvalues.length;
  const title = (report.matrix ? 'Eigenvectors' : 'Principal components') + (report.input ? ` of ${report.input}` : '');
  document.title = title;
  document.getElementById('title').textContent = title;
  document.getElementById('subtitle').textContent = report.description;
  const warning = document.getElementById('warning');
  warning.append(lines(...report.warnings));
  warning.hidden = !report.warnings.length;
  const figures = [
    report.matrix ? ['Matrix', `${whole(report.columns)} × ${whole(report.columns)}`] : ['Rows × columns', `${whole(report.rows)} × ${whole(report.columns)}`],
    ['Components', whole(count)],
    report.shares && ['Variance explained', percent(cumulativeShares(report)[count - 1])],
    ['Rounds', whole(report.rounds)],
    report.metricE !== null && ['Error E', format(report.metricE, 2)],
    ['Result', report.outcome],
  ];
  document.getElementById('figures').append(
    ...figures.filter(Boolean).map(([name, value]) => element('div', element('dt', name), element('dd', value))));
}

const roundAxis = rounds => below({type: 'value', name: 'round', minInterval: 1, min: 0, max: Math.max(2, ...rounds), splitLine: {show: false},
  axisLabel: {hideOverlap: true}});

const thinned = history => (history.rounds.length < history.recorded ? ` Showing ${history.rounds.length} of ${counted(history.recorded, 'round')}; all are in history.csv.` : '');

function drawResiduals(report) {
  const card = new Card('residuals');
  const {rounds, owners, residuals, ownerCount} = report.history;
  if (!residuals.some(values => values.some(value => value > 0))) return card.hide();
  const height = logAxis('‖Σv − λv‖');
  card.note((owners.length < ownerCount ? `${owners.length} of the ${ownerCount} owners.` : 'One line for the owner of each component.') + thinned(report.history));
  card.draw({
    xAxis: roundAxis(rounds),
    yAxis: beside(height.option),
    visualMap: {show: owners.length > 1, min: 1, max: Math.max(2, ownerCount), dimension: 3, orient: 'horizontal', top: 0, right: 12, itemWidth: 10,
      hoverLink: false, text: [String(ownerCount), 'owner 1'], seriesIndex: [], inRange: {color: [BLUE, ORANGE]}},
    series: owners.map((owner, line) => ({
      type: 'line', name: String(owner), showSymbol: rounds.length <= 40, showAllSymbol: true, symbol: 'circle', symbolSize: 4,
      color: echarts.color.lerp((owner - 1) / Math.max(1, ownerCount - 1), [BLUE, ORANGE]), lineStyle: {width: 1.2}, emphasis: {focus: 'series'},
      data: rounds.map((round, place) => [round, height.place(residuals[line][place])]),
    })),
    tooltip: {
      trigger: 'axis',
      formatter: ([{dataIndex: place}]) => lines(`round ${rounds[place]}, worst first`, ...owners
        .map((owner, line) => [owner, residuals[line][place]])
        .sort((a, b) => b[1] - a[1]).slice(0, 6)
        .map(([owner, residual]) => `owner ${owner}: ${format(residual, 2)}`)),
    },
  });
}

function drawMetric(report) {
  const card = new Card('metric');
  const {rounds, metricE, metricM} = report.history;
  const error = metricE.some(value => value > 0);
  if (!rounds.length || (!error && report.residuals)) return card.hide();
  const [name, values] = error ? ['E', metricE] : ['M', metricM];
  const height = error ? logAxis(name) : linearAxis(name, values);
  card.part('h2').textContent = error ? 'Error by round' : 'Progress by round';
  card.note((error ? 'E is the distance from the true eigenvectors.' : 'M is the sum of vᵀΣv / k over the components; it rises as they improve.') + thinned(report.history));
  card.draw({
    xAxis: roundAxis(rounds),
    yAxis: beside({...height.option, scale: true}),
    series: [{type: 'line', showSymbol: rounds.length <= 40, data: rounds.map((round, place) => [round, height.place(values[place])])}],
    tooltip: {trigger: 'axis', formatter: ([{dataIndex: place}]) => lines(`round ${rounds[place]}`, `${name} ${format(values[place])}`)},
  });
}

function drawRun(report) {
  const card = new Card('run');
  card.part('#plan').textContent = report.plan;
  card.note(`Reading and solving may overlap, and the total includes starting up. ${counted(report.groups, 'group')} on ${counted(report.nodes, 'node')}`
    + (report.bytesSent ? `, with ${format(report.bytesSent / 1e6, 3)} MB sent between nodes.` : '.'));
  const unscored = report.matrix || report.sample.points.length ? [] : [`No scores are drawn. ${report.sample.description}`];
  card.part('ul').append(...[...report.notices, ...unscored].map(notice => element('li', notice)));
  card.draw({
    grid: {top: 8, bottom: 8, right: 70},
    xAxis: {type: 'value', show: false, max: 'dataMax'},
    yAxis: {type: 'category', inverse: true, data: ['read', 'solve', 'total'], axisTick: {show: false}, axisLine: {show: false}},
    series: [{
      type: 'bar', barWidth: 18, label: {show: true, position: 'right', formatter: ({value}) => `${format(value, 3)} s`},
      data: report.seconds.map((value, place) => ({value, itemStyle: {color: place < 2 ? BLUE : GREY}})),
    }],
    tooltip: {show: false},
  });
}

{
  const report = JSON.parse(document.getElementById('report-data').textContent);
  [drawHeading, drawScree, drawSpectrum, drawScores, drawLoadings, drawPictures, drawResiduals, drawMetric, drawRun].forEach(draw => draw(report));
}
