import { parseCode, systemOfCode } from './codes.js';
import { systemOfProjJson } from './projjson.js';
import type { CoordinateSystem } from './system.js';
import { systemOfWkt } from './wkt.js';

/** The system that a code, a URN, a URL, well-known text or PROJJSON stands for. */
export function identifySystem(words: string): CoordinateSystem {
  const text = words.trim();
  const defined = text.startsWith('{') ? systemOfProjJson(text) : /^\w+\s*[[(]/.test(text) ? systemOfWkt(text) : null;
  const code = defined ? defined.code : parseCode(text);
  const listed = code && systemOfCode(code);
  if (!defined) return listed ?? { kind: 'unknown', name: text };
  if (!listed || listed.kind === 'unknown') return defined;
  if (defined.kind === 'unknown' || defined.factor === undefined) return { ...listed, name: defined.name };
  // A definition whose unit was edited may still carry its old code. Otherwise the code knows the area of use.
  const agrees = Math.abs(defined.factor / (listed.factor ?? NaN) - 1) < 1e-7;
  const alike = (defined.kind === 'geographic') === (listed.kind === 'geographic');
  return agrees && alike ? { ...defined, kind: listed.kind, code: listed.code } : { ...defined, code: undefined };
}
