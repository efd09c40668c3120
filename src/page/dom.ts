/** Helpers for the page's elements. Users' text only ever goes into `textContent` or `value`, and never into markup. */

export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export const input = (id: string): HTMLInputElement => element<HTMLInputElement>(id);

export function say(id: string, text: string): void {
  element(id).textContent = text;
}

export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

export function showError(message: string): void {
  say('error', message && sentence(message));
  element('error').hidden = message === '';
}

/** Downloads a file that is named after the source, with another ending. */
export function download(source: string, ending: string, content: Blob): void {
  const name = source.replace(/\.[^.]*$/, '') + ending;
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
