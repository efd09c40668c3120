/** A label and what there is to say under it. */
export type Line = [label: string, text: string];

/** Labelled lines in two columns, wrapped; blocks are parted by an empty line. */
export function layOut(blocks: Line[][]): string {
  const indent = Math.max(...blocks.flat().map(([label]) => label.length)) + 2;
  const wrap = (text: string): string =>
    text.replace(new RegExp(`(.{1,${108 - indent}})(?: +|$)`, 'g'), '$1\n').trimEnd();
  const line = ([label, text]: Line): string =>
    `${label.padEnd(indent)}${wrap(text).replaceAll('\n', `\n${' '.repeat(indent)}`)}\n`;
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.map(line).join(''))
    .join('\n');
}
