import { shortestCycleGiven } from '../../cycles/girth.js';
import { shortestTriangle } from '../../cycles/triangles.js';
import type { Question } from '../question.js';
import { componentsAnswer } from './components.js';
import { edgesAnswer } from './edges.js';
import { girthAnswer } from './girth.js';
import { triangleAnswer } from './triangle.js';

/** Counting links takes longer than all the rest on a large dense graph, so the report leaves that to `edges`. */
const MOST_SITES_COUNTED = 200_000;

export const analyzeCommand: Question<object> = {
  name: 'analyze',
  summary: 'report on components, triangles and girth (the default command)',
  example: 'analyze sensors.csv --range 25',
  answer(input, { json }) {
    const { graph } = input;
    const shortest = shortestTriangle(graph);
    const parts = {
      components: componentsAnswer(input, false),
      triangle: triangleAnswer(input, shortest, 'Shortest triangle'),
      girth: girthAnswer(input, shortestCycleGiven(graph, shortest, false), false),
      weightedGirth: girthAnswer(input, shortestCycleGiven(graph, shortest, true), true),
    };
    const counted = !json && graph.size <= MOST_SITES_COUNTED ? edgesAnswer(input).lines : [];
    return {
      json: { model: graph.model, sites: graph.size, ...Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, part.json])) },
      lines: [...counted, ...Object.values(parts).flatMap((part) => part.lines)],
    };
  },
};
