/** Numbers and names as they are shown to people. */

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 site", "2,000 sites". */
export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : many}`;
}

/** A length to ten significant digits, with its unit if it has one. */
export function formatLength(length: number, unit = ''): string {
  return `${Number(length.toPrecision(10))}${unit && ` ${unit}`}`;
}

/** A measured length as a person reads it: to four significant digits, or to a whole number if that has more. */
export function formatRounded(length: number, unit = ''): string {
  return formatLength(length >= 1e4 && length < 1e10 ? Math.round(length) : Number(length.toPrecision(4)), unit);
}

export function formatBytes(bytes: number): string {
  const step = bytes < 1e3 ? 0 : bytes < 1e6 ? 1 : bytes < 1e9 ? 2 : 3;
  return `${Number((bytes / 1000 ** step).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB'][step]}`;
}

/** Text from a file, made safe for a terminal and cut to a readable length. */
export function printable(text: string, most = 60): string {
  const cut = text.length > most ? `${text.slice(0, most)}…` : text;
  return cut.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function quoted(text: string): string {
  return `"${printable(text)}"`;
}

/** A text as it would be typed after a flag. */
export function asFlagValue(text: string): string {
  return /^[\p{L}\p{N}_.=/,:-]+$/u.test(text) ? printable(text) : `'${printable(text).replaceAll("'", `'\\''`)}'`;
}

/** The first few items, and how many more there are. */
export function someOf(items: readonly string[], most: number, total = items.length): string {
  const shown = items.slice(0, most);
  return total > shown.length ? `${shown.join(', ')} and ${formatCount(total - shown.length)} more` : shown.join(', ');
}

/** A file name's extension, in lower case and without any .gz. */
export function extensionOf(name: string): string {
  return /\.([a-z\d]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** A name that is not among those taken, by appending _1, _2 and so on. It is then taken too. */
export function takeName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 1; taken.has(name); count++) name = `${wanted}_${count}`;
  taken.add(name);
  return name;
}
