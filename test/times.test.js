// The parser of dates and times, against Date; and times on the page.
import { expect, it } from 'vitest';
import { dayOf, TimeParser } from '../src/formats/cells/times.js';
import { countLinks, diskGraph } from '../src/index.js';
import { ActiveGraph } from '../src/page/worker/active-graph.js';

function millisecondsOf(text, order = 'dmy') {
  const parser = new TimeParser(order);
  if (!parser.parseText(text)) return NaN;
  return 1000 * (86_400 * dayOf(parser.date, order) + parser.seconds) + parser.nanoseconds / 1e6;
}

it('agrees with Date over six centuries', () => {
  for (let time = Date.UTC(1800, 0); time < Date.UTC(2400, 0); time += 98_765_432_111) {
    const date = new Date(time);
    const whole = 1000 * Math.floor(time / 1000);
    expect(millisecondsOf(date.toISOString())).toBe(time);
    expect(millisecondsOf(date.toUTCString())).toBe(whole);
    expect(millisecondsOf(date.toLocaleString('en-US', { timeZone: 'UTC' }), 'mdy')).toBe(whole);
  }
});

it.each([
  '2024-05-01 21:30',
  '2024-05-01T23:30:00+02:00',
  '2024-05-01 16:00:00.000 -0530',
  '2024/05/01 21:30:00+00',
  '2024-05-01 21:30:00 +0000 UTC',
  '2024:05:01 21:30:00',
  '2024.05.01 21:30:00,0',
  '20240501T213000Z',
  '20240501213000',
  '1.5.24 21.30',
  '01-05-2024 9:30 p.m.',
  '01-MAY-24 09.30.00.000000 PM',
  '01MAY2024 21:30:00',
  'May 1st, 2024 at 9:30pm',
  '21:30 1/5/2024',
  'Wed May  1 21:30:00 UTC 2024',
  'Wed May 01 2024 23:30:00 GMT+0200 (Central European Summer Time)',
])('reads %s', (text) => expect(millisecondsOf(text)).toBe(Date.UTC(2024, 4, 1, 21, 30)));

it.each([
  '',
  'NA',
  '17',
  '2023-02-29',
  '2024-05-01 25:00',
  '9:60',
  '13:00 PM',
  '12:30.5',
  '-1:00',
  '2024-05',
  '9:00 CEST',
])('refuses "%s"', (text) => expect(millisecondsOf(text)).toBeNaN());

it('keeps the rule when the page adds a site and switches one off', () => {
  const rule = { range: 1, times: [0, 0, 0, 9], within: 1, between: [0, 0, 1, 2] };
  const { geometry } = diskGraph({ x: [0, 0, 0, 0], y: [0, 0, 0, 0] }, rule);
  const edits = [
    { site: 4, id: 'new', x: 0, y: 0, time: 9, on: true },
    { site: 0, id: '1', x: 0, y: 0, time: 0, on: false },
  ];
  // 1 – 2, and 3 – the new site.
  expect(countLinks(new ActiveGraph(geometry, { edits, rule: { reach: 1, directed: false } }).graph)).toBe(2);
});
