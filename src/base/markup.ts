/** Escapes users' text for the XML, SVG and HTML that we write. */

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** Text that stays text in XML, SVG and HTML, in content or in an attribute. XML 1.0 cannot hold control characters at all. */
export function escapeMarkup(text: string): string {
  return text.replace(
    // eslint-disable-next-line no-control-regex
    /[&<>"'\x00-\x1f\ufffe\uffff]|\p{Cs}/gu,
    (sign) => ENTITIES[sign] ?? `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
