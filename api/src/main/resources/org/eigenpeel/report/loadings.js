'use strict';
// What the components are made of.

function drawCircle() {
  const known = ({correlations}) => correlations.some(value => value !== null);
  if (!report.centred || !report.shares || report.curves || !report.arrows.some(known)) return;
  const card = new Card('circle', 'Correlation circle');
  const plane = planeMenus(card);
  card.note.append('Columns’ correlations with the two components. The plane shows a column well if its arrow nears the circle.',
    report.exactCorrelations || report.sample.coverage === 'all' ? '' : ' They are estimated from the sampled rows.');
  card.draw(width => {
    const [a, b] = plane();
    const arrows = longestArrows([a, b], width).filter(known).map(({name, correlations}) => ({name, u: correlations[a] ?? 0, v: correlations[b] ?? 0}));
    const plotted = {width: width - 62, height: Math.min(380, width - 62)};
    const radius = plotted.height / 2.24;
    const origin = {x: 52 + plotted.width / 2, y: 4 + plotted.height / 2};
    const unitAxis = (k, pixels, nameGap) => axis(withShare(k), {
      min: -pixels / 2 / radius, max: pixels / 2 / radius, splitNumber: Math.round(2 * pixels / radius), nameGap, axisTick: {show: false},
      axisLabel: {formatter: tick => (Math.abs(tick) <= 1 ? format(tick) : '')},
    });
    const tips = arrows.map(({name, u, v}) => ({
      name, x: origin.x + radius * u, y: origin.y - radius * v, colour: echarts.color.lerp(Math.min(1, u * u + v * v), ['#5b8fc9', '#123f75']),
    }));
    return {
      height: plotted.height + 50,
      grid: {left: 52, top: 4, ...plotted},
      xAxis: unitAxis(a, plotted.width, 28),
      yAxis: unitAxis(b, plotted.height, 36),
      series: [{type: 'scatter', symbolSize: 20, color: 'transparent', data: arrows.map(({u, v}) => [u, v])}, zeroLines()],
      graphic: [
        {type: 'circle', z: 2, silent: true, shape: {cx: origin.x, cy: origin.y, r: radius}, style: {fill: 'none', stroke: GREY}},
        ...arrowGraphics(origin, tips, {left: 52, top: 0, right: width, bottom: plotted.height + 4}),
      ],
      tooltip: {
        formatter: ({dataIndex, value: [u, v]}) => lines(arrows[dataIndex].name, `r = ${u.toFixed(2)} with ${componentName(a)}`,
          `r = ${v.toFixed(2)} with ${componentName(b)}`, `${percent(u * u + (a === b ? 0 : v * v))} of its variance is in this plane`),
      },
    };
  });
}

function drawContributions() {
  if (!report.loadings.length) return;
  const card = new Card('contributions', 'Contributions');
  const chosen = card.menu('component', report.loadings.map((_, k) => componentName(k)), 0);
  const shown = report.loadings[0].names.length;
  card.note.append('A bar is the square of the loading beside it. The dashed line is where all bars would end if they were equal.',
    shown < report.columns ? ` These are the largest ${shown} of ${whole(report.columns)}.` : '');
  card.draw(width => {
    const {names, values} = report.loadings[chosen()];
    const texts = names.map(name => literal(name, width < 450 ? 16 : 26));
    const decimals = Math.abs(values[0]) < 0.2 ? 3 : 2;
    const bars = values.map(value => ({value: 100 * value * value, itemStyle: {color: value < 0 ? BLUE : ORANGE}}));
    return {
      height: Math.min(width < 450 ? 360 : 430, 54 + 80 * shown),
      grid: {left: Math.max(...texts.map(textWidth)) + 12, right: 46, top: 4, bottom: 46},
      xAxis: axis(`contribution to ${componentName(chosen())} (%)`, {splitNumber: 4, axisTick: {show: false}, axisLabel: {formatter: tick => format(tick)}}),
      yAxis: axis('', {type: 'category', inverse: true, data: texts.map((_, place) => place), axisTick: {show: false}, splitLine: {show: false},
        axisLabel: {interval: 0, color: INK, formatter: place => texts[place]}}),
      series: [{
        type: 'bar', z: 6, barMaxWidth: 44, itemStyle: {opacity: 0.85}, data: bars,
        label: {show: true, position: 'right', color: SOFT, opacity: 1, backgroundColor: '#fff',
          formatter: ({dataIndex}) => values[dataIndex].toLocaleString('en-US', {signDisplay: 'exceptZero', minimumFractionDigits: decimals, maximumFractionDigits: decimals})},
        markLine: {silent: true, symbol: 'none', precision: 12, label: {show: false}, lineStyle: {color: SOFT, type: [4, 4]}, data: [{xAxis: 100 / report.columns}]},
      }],
      tooltip: {
        trigger: 'axis', axisPointer: {type: 'shadow'},
        formatter: ([{dataIndex, value}]) => lines(names[dataIndex], `loading ${format(values[dataIndex])}`, `contribution ${percent(value / 100)}`),
      },
    };
  });
}

function drawCurves() {
  if (!report.curves) return;
  const card = new Card('curves', 'Components as curves');
  const positions = unpack(report.curves.positions);
  const components = report.curves.components.map(unpack);
  const showsMean = card.menu('show', ['loadings', ...(report.curves.mean ? ['mean'] : [])], 0);
  card.note.append('Each component’s loadings, along the columns.');
  card.draw(width => {
    const curves = showsMean() ? [unpack(report.curves.mean)] : components;
    const names = showsMean() ? ['mean'] : components.map((_, k) => withShare(k));
    const [x, y] = [span('column', positions, 0), span(showsMean() ? 'mean' : 'loading', curves.flat())];
    const key = legend(names, width);
    return {
      height: key.height + 46 + Math.min(400, Math.max(270, 0.72 * width)),
      grid: {left: y.inset, right: 10, top: key.height, bottom: 46},
      legend: key.option,
      xAxis: x.across,
      yAxis: y.up,
      series: curves.map((curve, k) => ({
        type: 'line', name: String(k), color: PALETTE[k], showSymbol: false, lineStyle: {width: 1.6}, z: 9 - k,
        data: curve.map((value, place) => [x.place(positions[place]), y.place(value)]),
      })),
      tooltip: {
        trigger: 'axis',
        formatter: ([{dataIndex}]) => lines(format(positions[dataIndex], 7), ...curves.map((curve, k) => `${names[k]}: ${format(curve[dataIndex], 3)}`)),
      },
    };
  });
}

/** A canvas of levels from 0 to 254, enlarged without smoothing. */
function paint(encoded, shade) {
  const {width, height, channels} = report.pictures;
  const levels = Uint8Array.from(atob(encoded), letter => letter.charCodeAt(0));
  const zoom = Math.ceil(224 / Math.max(width, height));
  const canvas = element('canvas', {width: zoom * width, height: zoom * height});
  const pen = canvas.getContext('2d');
  for (let pixel = 0; pixel < width * height; pixel++) {
    pen.fillStyle = `rgb(${channels === 1 ? shade(levels[pixel]) : levels.subarray(3 * pixel, 3 * pixel + 3)})`;
    pen.fillRect(zoom * (pixel % width), zoom * Math.floor(pixel / width), zoom, zoom);
  }
  return canvas;
}

function drawPictures() {
  if (!report.pictures) return;
  const card = new Card('pictures', 'Components as pictures');
  const {channels, components, mean} = report.pictures;
  card.note.append(channels === 1 ? 'Orange is positive and blue negative.' : 'Middle grey is zero in each colour.',
    components.length < report.eigenvalues.length ? ` These are the first ${components.length}.` : '');
  const diverging = level => (level > 127 ? [176, 62, 8] : [16, 72, 148]).map(end => 255 + (end - 255) * Math.abs(level - 127) / 127);
  const tiles = [
    ...(mean ? [{image: paint(mean, level => [level, level, level]), caption: 'mean'}] : []),
    ...components.map((encoded, k) => ({image: paint(encoded, diverging), caption: withShare(k)})),
  ];
  card.draw(total => {
    const across = Math.min(Math.floor(total / 85), Math.max(3, Math.ceil(Math.sqrt(tiles.length * total / 450))));
    const pitch = (total + 6) / across;
    const [width, height] = [pitch - 8, Math.min(200, Math.max(20, (pitch - 8) * report.pictures.height / report.pictures.width))];
    const graphic = tiles.map(({image, caption}, place) => ({
      type: 'group', silent: true, x: 1 + pitch * (place % across), y: 1 + (height + 24) * Math.floor(place / across),
      children: [
        {type: 'image', style: {image, width, height}},
        {type: 'rect', shape: {width, height}, style: {fill: 'none', stroke: '#e1e5ea'}},
        {type: 'text', x: width / 2, y: height + 4, style: {text: caption, align: 'center', font: `12px ${FONT}`, fill: SOFT}},
      ],
    }));
    return {height: (height + 24) * Math.ceil(tiles.length / across), graphic, series: []};
  });
}
