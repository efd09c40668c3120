// Sets and reads the monitor that each graph owns; src/base/monitor.ts describes it.

/** The steps that a call takes on a graph. */
export function stepsOf(graph, call) {
  const before = graph.monitor.steps;
  call(graph);
  return graph.monitor.steps - before;
}

/** Makes these engines, named as "job: engine", go first on a graph wherever they accept it. */
export function forcing(graph, ...engines) {
  graph.monitor.forced.clear();
  for (const name of engines) graph.monitor.forced.add(name);
  return graph;
}

/** Gives a graph's heuristics nothing to spend, so that even a small graph reaches the methods behind them. */
export function withoutBudget(graph) {
  graph.monitor.budgetScale = 0;
  return forcing(graph, 'shapes: listed links', 'walk: range queries', 'spanning tree: nearest searches');
}

/** Wraps a maker of cases, to set up each graph and to add up how often an engine or a fallback ran on them. */
export function monitored(make, setUp = withoutBudget) {
  const monitors = [];
  return {
    make(...given) {
      const made = make(...given);
      monitors.push(setUp(made.graph).monitor);
      return made;
    },
    runs: (name) => monitors.reduce((sum, { ran }) => sum + (ran.get(name) ?? 0), 0),
  };
}
