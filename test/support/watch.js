import { onTestFinished } from 'vitest';

/** Counts the calls of a method whose result passes a test, until the test ends. */
export function watch({ prototype }, name, counts = () => true) {
  const method = prototype[name];
  const watched = { calls: 0 };
  prototype[name] = function (...given) {
    const result = method.apply(this, given);
    if (counts(result)) watched.calls++;
    return result;
  };
  onTestFinished(() => {
    prototype[name] = method;
  });
  return watched;
}
