/** The columns that a CREATE TABLE statement declares. */

export interface Column {
  name: string;
  /** As declared, in upper case. */
  type: string;
  /** An INTEGER PRIMARY KEY is stored as null, and stands for the row's id. */
  isRowId: boolean;
  /** Its value in rows that were written before ALTER TABLE added it. */
  fallback: string | number | null;
}

const TOKEN = /--.*|\/\*[^]*?\*\/|"(?:[^"]|"")*"|'(?:[^']|'')*'|`(?:[^`]|``)*`|\[[^\]]*\]|[(),]|[^\s(),"'`[]+/g;

function unquoted(token: string): string {
  if (token[0] === '[') return token.slice(1, -1);
  return /^["'`]/.test(token) ? token.slice(1, -1).replaceAll(token[0] + token[0], token[0]) : token;
}

/** The tokens between the commas of the outer brackets. */
function definitionsOf(sql: string): string[][] {
  const definitions: string[][] = [[]];
  let depth = 0;
  for (const [token] of sql.matchAll(TOKEN)) {
    if (/^(--|\/\*)/.test(token)) continue;
    if (token === ')' && --depth === 0) break;
    if (token === ',' && depth === 1) definitions.push([]);
    else if (depth > 0) definitions[definitions.length - 1].push(token);
    if (token === '(') depth++;
  }
  return definitions.filter(({ length }) => length > 0);
}

function literal(token = 'NULL'): string | number | null {
  if (/^["']/.test(token)) return unquoted(token);
  if (/^(true|false)$/i.test(token)) return /^t/i.test(token) ? 1 : 0;
  return Number.isNaN(Number(token)) ? null : Number(token);
}

/** Those that are stored, in their order. */
export function columnsOf(sql: string): Column[] {
  const columns: Column[] = [];
  for (const tokens of definitionsOf(sql)) {
    const words = tokens.map((token) => token.toUpperCase());
    const key = words.indexOf('PRIMARY');
    if (/^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/.test(words[0])) {
      if (key < 0 || words.length < key + 5 || words.includes(',')) continue;
      const keyed = columns.find(({ name }) => name.toUpperCase() === unquoted(words[key + 3]));
      if (keyed) keyed.isRowId = keyed.type === 'INTEGER';
      continue;
    }
    const computed = words.some((word, i) => word === 'AS' && words[i + 1] === '(');
    if (computed && !words.includes('STORED')) continue;
    const type = unquoted(words[1] ?? '');
    columns.push({
      name: unquoted(tokens[0]),
      type,
      isRowId: type === 'INTEGER' && key > 0 && words[key + 2] !== 'DESC',
      fallback: words.includes('DEFAULT') ? literal(tokens[words.indexOf('DEFAULT') + 1]) : null,
    });
  }
  return columns;
}
