// The page loses nothing of the user's, and its quick ways of painting show what the plain ones do.
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { diskGraph } from '../dist/index.js';
import { parseFigure } from './support/figure.js';
import { long } from './support/long.js';
import { BLUE, pages } from './support/page.js';
import { hasBrowser } from './support/tools.js';

describe.skipIf(!hasBrowser())('the page', () => {
  let page;
  const { says, settled, openGraph, drop } = pages((opened) => (page = opened));
  const openGroups = () =>
    openGraph(diskGraph({ x: [0, 1, 2, 0, 1], y: [0, 1, 0, 0, 1] }, { range: 2, groups: [0, 0, 0, 1, 1] }), ['A', 'B']);

  async function switchOffOne() {
    await page.fill('#search', '2');
    await page.press('#search', 'Enter');
    await page.click('#switch');
    await says('title').toMatch(/1 switched off/);
  }

  long('asks before a file replaces edits', async () => {
    await openGroups();
    await switchOffOne();
    const offer = async (answer) => {
      const asked = page.waitForEvent('dialog').then(async (dialog) => (await dialog[answer](), dialog.message()));
      await drop('new.csv', 'x,y\n0,0\n1,0\n');
      expect(await asked).toBe('Open new.csv, and discard your 1 edit?');
      await settled();
    };
    await offer('dismiss');
    await says('title').toMatch(/^made.*1 switched off/);
    expect(await page.isHidden('#choose')).toBe(true);
    await offer('accept');
    await says('title').toMatch(/^new.csv: 2 sites/);
  });

  long("leaves a site that is off out of its panel's count", async () => {
    await openGroups();
    await switchOffOne();
    await page.click('#zoom-reset');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    expect(parseFigure(readFileSync(await download.path(), 'utf8')).words).toMatch(/A 2 sites.*B 2 sites/);
  });

  long('saves all that was asked for while it was busy', async () => {
    await openGroups();
    const names = [];
    page.on('download', (download) => names.push(download.suggestedFilename()));
    await page.$$eval('#links, #save-table, #save', (controls) => controls.forEach((control) => control.click()));
    await expect.poll(() => names.toSorted(), { timeout: 15_000 }).toEqual(['made-sites.csv', 'made.svg']);
  });

  long('paints a crowd of tiny dots in their colour and place', async () => {
    const sites = Array.from({ length: 160 * 160 }, (_, site) => site);
    const [x, y] = [sites.map((site) => site % 160), sites.map((site) => Math.floor(site / 160))];
    await openGraph(diskGraph({ x, y }, { range: 1 }));
    await page.uncheck('#links');
    await page.uncheck('#shapes');
    await settled();
    const { area, middle, width } = await page.$eval(
      '#map',
      (canvas, colour) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const parts = colour.match(/\w\w/g).map((pair) => parseInt(pair, 16));
        let [area, moment] = [0, 0];
        for (let at = 0; at < data.length; at += 4) {
          if (parts.some((part, i) => Math.abs(data[at + i] - part) > 20)) continue;
          area += data[at + 3] / 255;
          moment += (data[at + 3] / 255) * (((at / 4) % canvas.width) + 0.5);
        }
        return { area, middle: moment / area, width: canvas.width };
      },
      BLUE,
    );
    expect(area / sites.length).toBeCloseTo(1.44 ** 2, 1);
    expect(Math.abs(middle - width / 2)).toBeLessThan(0.5);
  });
});
