import { afterEach } from 'vitest';

const undo = [];
afterEach(() => undo.splice(0).forEach((restore) => restore()));

/** Counts the calls of a method whose result passes a test. */
export function watch({ prototype }, name, counts = () => true) {
  const method = prototype[name];
  const watched = { calls: 0 };
  prototype[name] = function (...given) {
    const result = method.apply(this, given);
    if (counts(result)) watched.calls++;
    return result;
  };
  undo.push(() => (prototype[name] = method));
  return watched;
}
