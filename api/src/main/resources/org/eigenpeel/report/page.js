'use strict';
// What was used, dropped and warned of; then the cards.

function preparation() {
  if (report.matrix) {
    return `A symmetric matrix, with the ${{smallest: 'lowest eigenvalues', magnitude: 'eigenvalues of largest size'}[report.which] || 'highest eigenvalues'} first.`;
  }
  const scaling = {unit: 'scaled to unit variance', other: 'scaled as in scale.npy', no: 'not scaled'}[report.scaling];
  const more = report.columns - report.firstColumns.length;
  return `The columns were ${report.centred ? '' : 'not '}centred and ${scaling}`
    + (report.firstColumns.length ? `: ${report.firstColumns.join(', ')}${more ? ` and ${whole(more)} more` : ''}.` : '.');
}

function drawHeading() {
  const byId = id => document.getElementById(id);
  document.title = (report.matrix ? 'Eigenvectors' : 'Principal components') + (report.input ? ` of ${report.input}` : '');
  byId('title').textContent = document.title;
  byId('figures').append(...[
    !report.matrix && ['Rows used', whole(report.rows)],
    report.matrix ? ['Matrix', `${whole(report.columns)} × ${whole(report.columns)}`] : ['Columns used', whole(report.columns)],
    ['Components', whole(report.eigenvalues.length)],
    cumulative && ['Variance explained', percent(cumulative.at(-1))],
    report.metricE !== null && ['Error E', format(report.metricE, 2)],
    ['Result', report.outcome],
  ].filter(Boolean).map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));
  byId('preparation').textContent = preparation();
  byId('warning').textContent = report.shortfall;
  byId('warning').hidden = !report.shortfall;
  const notices = [
    ...report.notices,
    report.outcome === 'estimate' && 'This is an estimate from mini-batches, and no residual was measured. Fit without --batch for the exact answer.',
    !report.matrix && !report.shares && 'The data has no variance, so these directions are arbitrary and have no shares.',
    !sampled.length && 'No scores are drawn, as the rows were not at hand. Use transform to score them.',
  ].filter(Boolean);
  byId('notices').append(...notices.map(notice => element('li', {}, notice)));
  byId('notices').hidden = !notices.length;
}

[drawHeading, drawScree, drawSpectrum, drawScores, drawPictures, drawCurves, drawBiplot, drawCircle, drawContributions, drawRun, drawResiduals, drawMetric]
  .forEach(draw => draw());

// A card has its width only once all are on the page, and the folded ones only once they are opened.
const fitCharts = () => Card.all.filter(card => card.area.clientWidth !== card.chart?.getWidth()).forEach(card => card.redraw());
fitCharts();
document.querySelector('details').addEventListener('toggle', fitCharts);
new ResizeObserver(() => requestAnimationFrame(fitCharts)).observe(document.querySelector('main'));
