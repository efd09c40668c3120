import { describe, expect, it } from 'vitest';
import { countLinks, shortestPath } from '../dist/index.js';
import { readGraph } from '../dist/node.js';
import { workspace } from './support/cli.js';

const { write, run } = workspace();

async function load(name, content, options) {
  const { graph, ids, warnings, unit } = await readGraph(write(name, content), options);
  const between = (from, to) => shortestPath(graph, ids.siteOf(from), ids.siteOf(to), { weighted: true })?.length;
  return { links: countLinks(graph), directed: graph.directed, ids: [...ids], warnings, unit, between };
}

const key = (id, name, inner = '') => `<key id="${id}" for="edge" attr.name="${name}">${inner}</key>`;
const edge = (source, target, data = {}) =>
  `\n<edge source="${source}" target="${target}">${Object.entries(data)
    .map(([id, value]) => `<data key="${id}">${value}</data>`)
    .join('')}</edge>`;
const graphml = (keys, edges) =>
  `<graphml>${keys}<graph><node id="1"/><node id="2"/><node id="3"/>${edges}</graph></graphml>`;
const matrix = (kind, body) => `%%MatrixMarket matrix ${kind}\n%\n${body}`;

describe('lengths', () => {
  it.each([
    ['a.edges', "1 2 {'weight': 9, 'length': 1}\n2 3 {'length': 2.5, 'weight': 9}\n"],
    ['b.edges', 'source target weight length\n1 2 9 1\n2 3 9 2.5\n'],
    ['c.edges', '# source target weight length\n1 2 9 1\n2 3 9 2,5\n'],
    ['a.csv', 'source,target,weight,length\n1,2,9,1\n2,3,9,2.5\n'],
    [
      'a.graphml',
      graphml(key('w', 'weight') + key('l', 'length'), edge(1, 2, { w: 9, l: 1 }) + edge(2, 3, { l: 2.5, w: 9 })),
    ],
    [
      'b.graphml',
      graphml(key('a', 'weight') + key('b', 'weight'), edge(1, 2, { b: 1 }) + edge(2, 3, { a: '<![CDATA[2.5]]>' })),
    ],
    [
      'c.graphml',
      graphml(key('a', 'weight', '<default>1</default>') + key('l', 'length'), edge(1, 2) + edge(2, 3, { a: 2.5 })),
    ],
    ['a.mtx', matrix('coordinate real symmetric', '3 3 3\n1 1 -4\n2 1 1\n3 2 2.5\n')],
  ])('are found in %s', async (name, content) => {
    const { between, warnings } = await load(name, content);
    expect([between('1', '3'), warnings]).toEqual([3.5, []]);
  });

  it.each([
    ['a.csv', (length) => `source,target,length\n1,2,1.5\n2,3,${length}\n`],
    ['a.edges', (length) => `\n1 2 1.5\n2 3 ${length}\n`],
    ['a.col', (length) => `p edge 3 2\ne 1 2 1.5\ne 2 3 ${length}\n`],
    ['a.graphml', (length) => graphml(key('l', 'length'), edge(1, 2, { l: 1.5 }) + edge(2, 3, { l: length }))],
  ])('name their line in %s when bad', async (name, file) => {
    for (const length of ['', '-1', '2..5']) {
      const { between, warnings } = await load(name, file(length));
      expect([between('1', '3'), warnings]).toEqual([2, [expect.stringMatching(/line 3.*length 1/)]]);
      await expect(load(name, file(length), { range: 2 })).rejects.toThrow(/line 3.*--range/);
    }
  });

  it('are never mixed with weights', async () => {
    const { between, warnings } = await load('a.edges', "1 2 {'weight': 9}\n2 3 {'weight': 9, 'length': 2}\n");
    expect([between('1', '3'), warnings]).toEqual([2, [expect.stringMatching(/^line 1/)]]);
  });

  it('have a unit, and --range is a threshold on them', async () => {
    const table = (name) => `source,target,weight,${name}\na,b,7,0.3\nb,c,7,2\n`;
    expect(await load('a.csv', table('distance_km'), { range: '300m' })).toMatchObject({
      links: 1,
      ids: ['a', 'b', 'c'],
      unit: 'km',
      warnings: [],
    });
    expect(await load('a.csv', table('length'), { range: '300m', unit: 'km' })).toMatchObject({
      links: 1,
      warnings: [],
    });
    expect((await load('a.csv', table('length'), { range: '1m' })).warnings.join()).toMatch(/--unit/);
    expect(run('triangle a.csv --max-length 5km').stderr).toMatch(/--max-length.*--unit/);
    await expect(load('a.edges', 'a b\n', { range: 1 })).rejects.toThrow(/no lengths/);
  });
});

it('finds a direction that appears late', async () => {
  const rows = Array.from({ length: 300 }, (_, i) => `u${i},u${i + 1},Undirected\n`).join('');
  expect(await load('a.csv', `Source,Target,Type\n${rows}a,b,Directed\n`)).toMatchObject({
    directed: true,
    links: 601,
  });
  expect(await load('a.col', 'p edge 3 2\ne 1 2\na 2 3\n')).toMatchObject({ directed: true, links: 3, warnings: [] });
});

it('chooses the rows of a table, and of nothing else', async () => {
  const table = 'source,target,length,mode\na,b,1,bus\nb,c,oops,rail\n';
  expect(await load('a.csv', table, { where: 'mode=bus' })).toMatchObject({ ids: ['a', 'b'], warnings: [] });
  await expect(load('a.edges', 'a b\n', { where: '1=a' })).rejects.toThrow(/--where/);
});

describe('an edge list', () => {
  it.each([
    ['geometry algebra\nalgebra topology\n', 2],
    ['geometry,algebra\nalgebra,topology\n', 2],
    ['source target\ntarget sink\n', 2],
    ['source target\na b\n', 1],
    ['New York\tBoston\n', 1],
    ['1 2 red\n2 3 blue\n', 2],
    ['1 2\n2 1\n2 3\n3 2\n', 2],
    ['# Directed graph\n# Nodes: 2 Edges: 2\n#FromNodeId\tToNodeId\n1\t2\n2\t1\n', 1],
    ['% sym unweighted\n% 1 2 2\n1 2\n', 1],
    ['#my graph\n#made by hand\na b # the first\n', 1],
  ])('%j is read without a warning', async (content, links) => {
    expect(await load('a.edges', content)).toMatchObject({ links, warnings: [] });
  });

  it.each(['a b {}\nNew York b {}\n', 'a b 1\nNew York b 2\n', 'a b\nNew York b\n', 'a b {}\na Route 66 {}\n'])(
    '%j is refused for its spaces',
    (content) => expect(load('a.edges', content)).rejects.toThrow(/line 2.*spaces/),
  );

  it.each(['a b\n#ai #ml\n', 'a b\n#ai b\n', 'a b\nb #ai\n'])('%j may hide a link in a comment', async (content) => {
    expect((await load('a.edges', content)).warnings.join()).toMatch(/line 2.*--no-comments/);
    expect(await load('a.edges', content, { comments: false })).toMatchObject({ links: 2, warnings: [] });
  });

  it('warns of repeats that differ, and of another code page', async () => {
    expect((await load('a.edges', 'a b 1\nb a 2\n')).warnings).toEqual(['dropped 1 repeated link']);
    const polish = Buffer.from('\xa3\xf3d\x9f P\xb3ock\n', 'latin1');
    expect((await load('a.edges', polish)).warnings.join()).toMatch(/--encoding/);
    expect((await load('a.edges', polish, { encoding: 'windows-1250' })).ids).toEqual(['Łódź', 'Płock']);
  });
});

describe('Matrix Market', () => {
  it.each([
    ['pattern general', '3 3 2\n1 2\n2 1\n', false, 1],
    ['pattern general', '3 3 2\n1 2\n2 3\n', true, 2],
    ['integer general', '3 3 2\n1 2 1\n2 1 5\n', true, 2],
    ['real skew-symmetric', '3 3 1\n2 1 -1\n', false, 1],
    ['complex hermitian', '3 3 1\n2 1 -1 2\n', false, 1],
  ])('reads %s', async (kind, body, directed, links) => {
    expect(await load('m.txt', matrix(`coordinate ${kind}`, body))).toMatchObject({
      directed,
      links,
      ids: ['1', '2', '3'],
      warnings: [],
    });
  });

  it('reads a narrow array as sites, and refuses what is no graph', async () => {
    expect((await load('a.mtx', matrix('array real general', '3 2\n0\n3\n9\n0\n4\n9\n'), { range: 5 })).links).toBe(1);
    await expect(load('a.mtx', matrix('array real general', '4 4\n'))).rejects.toThrow(/dense/);
    await expect(load('a.mtx', matrix('coordinate real general', '2 3 0\n'))).rejects.toThrow(/square/);
    await expect(load('a.mtx', matrix('coordinate pattern general', '2 2 1\n1 3\n'))).rejects.toThrow(/line 4/);
  });
});
