'use strict';
// What the cards share. Users' text reaches the page only as text nodes and as words on a canvas, never as markup.

const BLUE = '#2f6fb3';
const ORANGE = '#d9662b';
const GREY = '#a9b1bb';
const PALETTE = [BLUE, ORANGE, '#2e9c6e', '#c23b63', '#7d5bb8', '#d4a612', '#22a7c4', '#8a5a3c', '#e58fc4', '#7f9a1d', '#24344d'];

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function format(value, digits = 4) {
  if (value === null) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential().replace('+', '');
  return value.toLocaleString('en-US', {maximumSignificantDigits: digits});
}

const whole = value => value.toLocaleString('en-US');
const counted = (value, noun) => `${whole(value)} ${noun}${value === 1 ? '' : 's'}`;
const percent = share => `${(100 * share).toFixed(share > 0 && share < 0.01 ? 2 : 1)}%`;
const lines = (...texts) => element('div', ...texts.map(text => element('div', text)));
const largest = values => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** ECharts reads {style|text} in a label as markup, and has no escape for it. */
const literal = (text, most = 24) => (text.length > most ? `${text.slice(0, most - 1)}…` : text).replace(/\{/g, '{\u200b').replace(/\s/g, ' ');

/** An axis for any magnitude: ECharts rounds its ticks to 20 decimals, so extreme values are drawn in a unit. */
function linearAxis(name, values) {
  const size = largest(values);
  const unit = size > 0 && (size < 1e-6 || size > 1e12) ? 10 ** Math.floor(Math.log10(size)) : 1;
  return {
    place: value => (value === null ? null : value / unit),
    option: {type: 'value', name, axisLabel: {formatter: tick => format(tick * unit, 6), hideOverlap: true}},
  };
}

function logAxis(name) {
  return {
    place: value => (value > 0 ? Math.log10(value) : null),
    option: {type: 'value', name, scale: true, minInterval: 1, axisLabel: {formatter: tick => (Number.isInteger(tick) ? `1e${tick}` : '')}},
  };
}

const below = axis => ({...axis, nameLocation: 'middle', nameGap: 28, axisLine: {onZero: false}});
const beside = axis => ({...axis, nameTextStyle: {align: 'left'}, axisLine: {onZero: false}});

class Card {
  constructor(id) {
    this.root = document.getElementById(id);
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  note(text) {
    this.part('.note').textContent = text;
  }

  hide() {
    this.root.hidden = true;
  }

  /** Adds a menu when there is a choice, and returns what reads the chosen position. */
  menu(name, entries, initial, onChange) {
    const select = element('select', ...entries.map(entry => element('option', entry)));
    select.selectedIndex = initial;
    select.addEventListener('change', onChange);
    if (entries.length > 1) this.part('header').append(element('label', `${name} `, select));
    return () => select.selectedIndex;
  }

  draw(option) {
    if (!this.chart) {
      this.chart = echarts.init(this.part('.chart'));
      // Cards that are hidden later change the widths of their neighbours, as does the window.
      new ResizeObserver(() => this.chart.resize()).observe(this.part('.chart'));
    }
    this.chart.setOption({
      animation: false,
      color: PALETTE,
      ...option,
      // Without a zlevel, ECharts 5.3 warns on the console when a line that has no symbols is hovered.
      series: option.series.map(series => ({zlevel: 0, ...series})),
      grid: {left: 12, right: 24, top: 36, bottom: 30, containLabel: true, ...option.grid},
      tooltip: {confine: true, ...option.tooltip},
    }, true);
  }
}
