// Figures of periodic boxes, of space and of groups.
import { describe, expect, it } from 'vitest';
import { drawFigure } from '../dist/draw/figure.js';
import { groupNamed } from '../dist/draw/groups.js';
import { overlayOf } from '../dist/draw/scene/overlay.js';
import { OVERLAYS } from '../dist/draw/scene/overlay-request.js';
import { diskGraph, shapeGraph, transmissionGraph } from '../dist/index.js';
import { Ids } from '../dist/datasets/ids.js';
import { parseFigure } from './support/figure.js';
import { range } from './support/random.js';

function figure(graph, request = {}, groupNames = undefined) {
  const dataset = { graph, ids: new Ids(graph.size), unit: '', rule: 'a rule', groupNames };
  const overlay = overlayOf(graph, dataset.ids, '', { show: 'components', ...request });
  return parseFigure(drawFigure(graph, dataset, 'made', overlay, { links: true, shapes: true, group: request.group }));
}

/** The strokes of some paths, each as x, y, x, y, ... */
const strokesOf = (paths) =>
  paths.flatMap(({ d }) => d.split('M').slice(1)).map((stroke) => stroke.split(/[ L]/).map(Number));

/** What is drawn in a box of 10 by 10, in its own coordinates from the lower left corner. */
function inBox({ all }) {
  const [[left, top, , bottom]] = strokesOf(all('box', 'path'));
  const place = (pixels) =>
    pixels.map((at, i) => Math.round((100 * (i % 2 ? bottom - at : at - left)) / (bottom - top)) / 10 + 0);
  return {
    strokes: (group) => strokesOf(all(group, 'path')).map(place),
    centres: (group) => all(group, 'circle').map(({ cx, cy }) => place([Number(cx), Number(cy)])),
  };
}

describe('a box', () => {
  const box = [10, 10];

  it('wraps sites, and shows a link, a route and a disk at both sides', () => {
    const drawn = figure(diskGraph({ x: [1, 29], y: [4, 6] }, { range: 3, box }), { show: 'path', from: 0, to: 1 });
    const { strokes, centres } = inBox(drawn);
    const stubs = [
      [1, 4, 0, 5],
      [10, 5, 9, 6],
    ];
    expect(centres('sites')).toEqual([
      [1, 4],
      [9, 6],
    ]);
    expect(strokes('links')).toEqual(stubs);
    expect(strokes('overlay')).toEqual([...stubs, ...stubs]);
    expect(centres('disks')).toEqual([
      [1, 4],
      [11, 4],
      [9, 6],
      [-1, 6],
    ]);
    expect(drawn.elements.find((element) => element.class === 'disks')['clip-path']).toBeDefined();
    expect(drawn.words).toMatch(/1 site outside it is wrapped in/);
  });

  it('draws a link past a corner in three pieces', () => {
    const { strokes } = inBox(figure(diskGraph({ x: [1, 8], y: [2, 9] }, { range: 4.5, box })));
    expect(strokes('links')).toEqual([
      [1, 2, 0, 1],
      [10, 1, 9, 0],
      [9, 10, 8, 9],
    ]);
  });

  it('points an arrow the way that its link enters', () => {
    const { strokes } = inBox(figure(transmissionGraph({ x: [9, 1], y: [5, 5], r: [2, 0] }, { box })));
    const [tailX, , tipX] = strokes('links')[2];
    expect([tailX < tipX, tipX < 1]).toEqual([true, true]);
  });

  it.each([
    [[1, 9], 'x from 0 to 10'],
    [[0, 10], 'x from 0 to 10'],
    [[-4, 4], 'x from -5 to 5'],
    [[21, 29], 'x from 20 to 30'],
    [[3.5, 12.5], 'x from 3 to 13'],
    [[-31, 47], 'x from 0 to 10'],
  ])('around %j has %s, and only its periodic sides', (x, span) => {
    const { words, all } = figure(diskGraph({ x, y: [0, 1] }, { range: 1, box: [10, Infinity] }));
    expect(words).toContain(`${span}:`);
    expect(strokesOf(all('box', 'path')).map(([ax, , bx]) => ax === bx)).toEqual([true, true]);
  });

  it('shows a tiny witness across a side in one piece in its inset', () => {
    const graph = diskGraph({ x: [0.01, 9.99, 0.01, 5], y: [5, 5, 5.02, 5] }, { range: 0.1, box });
    const inset = figure(graph, { show: 'triangle' }).all('inset', 'path');
    const [[side], ...others] = strokesOf(inset.filter(({ within }) => within.includes('box')));
    const links = strokesOf(inset.filter(({ within }) => within.includes('links')));
    expect([others.length, links.length]).toEqual([0, 3]);
    expect(links.filter(([ax, , bx]) => ax < side !== bx < side).length).toBe(2);
  });
});

it('shows space from above, says so, and refuses a spanner there', () => {
  const graph = diskGraph({ x: [0, 1, 0], y: [0, 0, 0], z: [0, 0, 5] }, { range: 1, dimensions: 3 });
  const { words, all, strokes } = figure(graph);
  expect(words).toMatch(/Seen from above, along z/);
  expect([new Set(all('sites', 'circle').map(({ cx }) => cx)).size, strokes('links'), strokes('box')]).toEqual([
    2, 1, 0,
  ]);
  expect(() => figure(graph, { show: 'spanner' })).toThrow(/neither space nor a periodic box/);
});

describe('groups', () => {
  const dotsIn = ({ all }, panel) => all('sites', 'circle').filter((dot) => dot.panel === panel);
  const widthOf = ([a, b]) => Math.hypot(a.cx - b.cx, a.cy - b.cy);
  const groups = [0, 1, 0, 1];

  it.each([
    ['in one place', { x: [0, 0, 1, 2], y: [0, 0, 0, 0] }, 2],
    ['far apart', { x: [0, 1e6, 1, 1e6 + 2], y: [0, 0, 0, 0] }, 2],
    ['on the sphere', { lon: [0, 179, 1, -177], lat: [0, 60, 0, 60] }, 3e5],
  ])('%s are side by side, at one scale, under their names', (_, sites, reach) => {
    const drawn = figure(diskGraph(sites, { range: reach, groups }), {}, ['<b>&', '']);
    const [first, second] = [dotsIn(drawn, 0), dotsIn(drawn, 1)];
    expect([first.length, second.length, drawn.strokes('links')]).toEqual([2, 2, 2]);
    expect(widthOf(first)).toBeGreaterThan(50);
    expect(widthOf(second) / widthOf(first)).toBeCloseTo(2, 1);
    expect(widthOf([first[0], second[0]])).toBeGreaterThan(100);
    expect(drawn.texts).toEqual(
      expect.arrayContaining(['made: 4 sites in 2 groups and 2 components', '<b>&', '(blank)']),
    );
  });

  it('are cut to as many as are legible, with those of the named sites', () => {
    const sites = { x: range(200).map((site) => site % 2), y: range(200).map(() => 0) };
    const graph = diskGraph(sites, { range: 1, groups: range(200).map((site) => site >> 1) });
    const drawn = figure(
      graph,
      { show: 'path', from: 198, to: 150 },
      range(100).map((group) => `g${group}`),
    );
    expect(drawn.words).toMatch(/Only 36 of 100 groups are shown/);
    expect(drawn.texts.filter((text) => /^g\d/.test(text))).toEqual([...range(34), 75, 99].map((group) => `g${group}`));
    expect(drawn.all('overlay', 'circle').map(({ panel }) => panel)).toEqual([34, 35]);
  });

  it.each(OVERLAYS)('show %s in one group as if there were no other', (show) => {
    const sitesOf = (list) => list.map((i) => ({ x: (i * 0.618) % 4, y: (i * i * 0.0377) % 4, r: 0.4 + (i % 7) / 20 }));
    const whole = diskGraph(sitesOf(range(150)), { groups: range(150).map((site) => site % 2) });
    const part = diskGraph(sitesOf(range(75).map((site) => 2 * site + 1)));
    const [chosen, alone] = [figure(whole, { show, group: 1, from: 1, to: 9 }), figure(part, { show, from: 0, to: 4 })];
    expect(chosen.texts).toContain(alone.texts[0].replace('made', 'made, group 2'));
    for (const part of ['sites', 'links', 'overlay']) {
      expect(chosen.all(part, 'circle')).toEqual(alone.all(part, 'circle'));
      expect(strokesOf(chosen.all(part, 'path')).sort()).toEqual(strokesOf(alone.all(part, 'path')).sort());
    }
  });

  it('of polygons are shown alone too', () => {
    const square = (x) => ({
      type: 'Polygon',
      coordinates: [
        [
          [x, 0],
          [x + 1, 0],
          [x + 1, 1],
          [x, 1],
          [x, 0],
        ],
      ],
    });
    const graph = shapeGraph({ polygons: [0, 0, 1.1, 1].map(square) }, { groups });
    const [apart, touching] = [0, 1].map((group) => figure(graph, { group }));
    expect([apart.texts[0], touching.texts[0]]).toEqual([
      'made, group 1: 2 sites in 2 components',
      'made, group 2: 2 sites in 1 component',
    ]);
    expect([touching.all('polygons', 'path').length, touching.strokes('links')]).toEqual([2, 1]);
  });

  it('are found by name, or the message names some', () => {
    const { geometry } = diskGraph({ x: [0, 1, 2, 3], y: [0, 0, 0, 0] }, { range: 1, groups });
    expect(groupNamed('b', geometry, ['a', 'b'], { from: 1 })).toBe(1);
    expect(() => groupNamed('c', geometry, ['a', 'b'])).toThrow('no group is named "c": the groups are "a", "b"');
    expect(() => groupNamed('a', geometry, ['a', 'b'], { to: 1 })).toThrow(/--to names a site of the group "b"/);
  });
});
