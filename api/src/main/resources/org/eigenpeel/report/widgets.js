'use strict';
// What the cards share. Users' text reaches the page only as text nodes and as words on a canvas, never as markup.

const report = JSON.parse(document.getElementById('report-data').textContent);

const INK = '#1d2733';
const SOFT = '#5b6878';
const BLUE = '#2f6fb3';
const ORANGE = '#e07b27';
const GREY = '#a9b1bb';
const PALETTE = [BLUE, ORANGE, '#2e9c6e', '#c9394f', '#8460c0', '#8a5a3c', '#e07fc0', '#22aec9', '#b3ac1c', '#24344d', '#93c4ee',
  '#f5b97f', '#94d68f', '#f79d9a', '#c5b0e0', '#c9a391', '#0b6b64', '#8e1b6b', '#5c6b12', '#f0d33c'];
const FONT = 'Arial, Helvetica, sans-serif';

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function format(value, digits = 4) {
  if (value === null || Number.isNaN(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential().replace('+', '');
  return (value + 0).toLocaleString('en-US', {maximumSignificantDigits: digits});
}

function unpack(base64) {
  const bytes = new DataView(Uint8Array.from(atob(base64), letter => letter.charCodeAt(0)).buffer);
  return Array.from({length: bytes.byteLength / 8}, (_, place) => bytes.getFloat64(8 * place));
}

const whole = value => value.toLocaleString('en-US');
const counted = (value, noun) => `${whole(value)} ${noun}${value === 1 ? '' : 's'}`;
const percent = share => `${(100 * share).toFixed(share > 0 && share < 0.00995 ? 2 : 1)}%`;
const sum = values => values.reduce((total, value) => total + value, 0);
const largest = values => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const lines = (title, ...texts) => element('div', {}, element('strong', {}, title), ...texts.map(text => element('div', {}, text)));
const componentName = k => `${report.matrix ? 'v' : 'PC'}${k + 1}`;
const withShare = k => componentName(k) + (report.shares ? ` (${percent(report.shares[k])})` : '');

/** ECharts reads {style|text} in a label as markup, and has no escape for it. */
const literal = (text, most = 24) => (text.length > most ? `${text.slice(0, most - 1)}…` : text).replace(/\{/g, '{\u200b').replace(/\s/g, ' ');

const textWidth = text => echarts.format.getTextRect(text, `12px ${FONT}`).width;

function axis(name, option) {
  return {
    type: 'value', name, nameLocation: 'middle', nameGap: 28, nameTextStyle: {color: INK, fontSize: 13},
    axisLine: {show: true, onZero: false, lineStyle: {color: GREY}}, splitLine: {lineStyle: {color: '#eef0f3'}},
    ...option,
    axisLabel: {color: SOFT, hideOverlap: true, ...option.axisLabel},
  };
}

/** The unit in which values are drawn, since ECharts rounds its ticks to 20 decimals. */
function unitOf(values) {
  const size = largest(values);
  return size > 0 && (size < 1e-6 || size > 1e12) ? 10 ** Math.floor(Math.log10(size)) : 1;
}

/** An axis over the values with a margin, whose ends are known before it is drawn. `inset` is the room for its ticks and name. */
function span(name, values, margin = 0.06) {
  const unit = unitOf(values);
  const [low, high] = [Math.min(...values) / unit, Math.max(...values) / unit];
  const room = margin * (high - low) || (low === high ? Math.abs(low) / 2 || 1 : 0);
  const [min, max] = [low - room, high + room];
  const ticks = echarts.helper.createScale([min, max], {type: 'value'}).getTicks().slice(1, -1);
  const tickText = tick => format(tick * unit, 6);
  const gap = 16 + Math.max(8, ...ticks.map(({value}) => textWidth(tickText(value))));
  const option = {min, max, axisLabel: {formatter: tickText, showMinLabel: false, showMaxLabel: false}, axisTick: {show: false}};
  return {
    place: value => (Number.isFinite(value) ? value / unit : null),
    fraction: value => (value / unit - min) / (max - min),
    across: axis(name, option),
    up: axis(name, {...option, nameGap: gap}),
    inset: gap + 18,
  };
}

/** A legend that wraps, and its height. Series are named by their place in `names`. */
function legend(names, width) {
  const texts = names.map(name => literal(name));
  let [rows, used] = [1, 0];
  for (const item of texts.map(text => textWidth(text) + 25)) {
    [rows, used] = used + item > width ? [rows + 1, item] : [rows, used + item];
  }
  const data = texts.map((_, place) => String(place));
  return {height: 22 * rows + 2, option: {top: 2, left: 0, padding: 0, icon: 'circle', itemWidth: 10, itemHeight: 10, data, formatter: place => texts[place]}};
}

/** Texts beside their points, in pixels, each on the first side that is free. One that has no room is left to the tooltip. */
function placeTexts(items, {left, top, right, bottom}, obstacles = items) {
  const taken = obstacles.map(({x, y}) => [x - 2, y - 2, 4, 4]);
  return items.flatMap(({text, x, y, angle, colour}) => {
    const [width, height] = [textWidth(text) + 2, 13];
    for (const reach of [5, 14, 26, 40]) {
      for (const turn of [0, 0.6, -0.6, 1.2, -1.2, 1.8, -1.8, 2.5, -2.5, Math.PI]) {
        const [cos, sin] = [Math.cos(angle + turn), Math.sin(angle + turn)];
        const edge = Math.max(Math.abs(cos), Math.abs(sin));
        const at = [x + reach * cos + (cos / edge - 1) * width / 2, y + reach * sin + (sin / edge - 1) * height / 2];
        const inside = at[0] >= left && at[0] + width <= right && at[1] >= top && at[1] + height <= bottom;
        if (inside && !taken.some(([a, b, w, h]) => at[0] < a + w && a < at[0] + width && at[1] < b + h && b < at[1] + height)) {
          taken.push([...at, width, height]);
          const leader = {type: 'line', z: 8, silent: true, shape: {x1: x, y1: y, x2: x + reach * cos, y2: y + reach * sin}, style: {stroke: GREY}};
          const style = {text, font: `12px ${FONT}`, fill: colour, stroke: '#fff', lineWidth: 3};
          return [...(reach > 5 ? [leader] : []), {type: 'text', z: 10, silent: true, x: at[0] + 1, y: at[1], style}];
        }
      }
    }
    return [];
  });
}

class Card {
  constructor(id, title) {
    this.root = document.getElementById(id);
    this.root.hidden = false;
    this.header = element('header', {}, element('h2', {}, title));
    this.note = element('p', {className: 'note'});
    this.controls = element('div', {className: 'controls'});
    this.root.append(this.header, this.note, this.controls);
  }

  /** Adds a menu when there is a choice, and returns what reads the chosen position. */
  menu(name, entries, initial) {
    const select = element('select', {onchange: () => this.redraw()}, ...entries.map(entry => element('option', {}, entry)));
    select.selectedIndex = initial;
    if (entries.length > 1) this.controls.append(element('label', {}, `${name} `, select));
    return () => select.selectedIndex;
  }

  checkbox(name, checked) {
    const box = element('input', {type: 'checkbox', checked, onchange: () => this.redraw()});
    this.controls.append(element('label', {}, box, name));
    return () => box.checked;
  }

  /** Adds the chart. `build` takes its width, and returns its height and its ECharts option. */
  draw(build) {
    this.build = build;
    this.area = element('div', {className: 'chart'});
    this.root.append(this.area);
    for (const type of ['png', 'svg']) {
      const save = () => element('a', {href: this.picture(type), download: `${this.root.id}.${type}`}).click();
      this.header.append(element('button', {title: `Save this figure as ${type.toUpperCase()}`, onclick: save}, type.toUpperCase()));
    }
    Card.all.push(this);
  }

  redraw() {
    const width = this.area.clientWidth;
    if (!width) return;
    const {height, ...option} = this.build(width);
    this.chart ??= echarts.init(this.area, null, {width, height});
    this.chart.clear();
    this.chart.resize({width, height});
    this.option = {
      animation: false,
      backgroundColor: '#fff',
      textStyle: {fontFamily: FONT},
      ...option,
      // Without a zlevel, ECharts 5.3 warns on the console when a line that has no symbols is hovered.
      series: option.series.map(series => ({zlevel: 0, ...series})),
      tooltip: {confine: true, textStyle: {fontSize: 13}, ...option.tooltip},
    };
    this.chart.setOption(this.option, true);
  }

  /** The figure as it is now shown, as a data URL. */
  picture(type) {
    if (type === 'png') return this.chart.getDataURL({pixelRatio: 3});
    const holder = element('div');
    const copy = echarts.init(holder, null, {renderer: 'svg', width: this.chart.getWidth(), height: this.chart.getHeight()});
    copy.setOption({...this.option, ...(this.option.legend && {legend: this.chart.getOption().legend})});
    copy.getZr().flush();
    // ECharts' own serialiser does not escape text.
    const svg = new XMLSerializer().serializeToString(holder.querySelector('svg'));
    copy.dispose();
    return `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  }
}
Card.all = [];
