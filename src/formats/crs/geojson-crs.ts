/** The member `crs`, by which GeoJSON named its coordinate system before RFC 7946. GIS programs still write it. */

/**
 * The words for `identifySystem`, from a name, a link, or the `{ type: "EPSG", properties: { code } }` of the drafts.
 *
 * @param scalarAt - The value under these keys of the member.
 */
export function wordsOfCrsMember(scalarAt: (...keys: string[]) => unknown): string | undefined {
  const textAt = (...keys: string[]): string | undefined => {
    const value = scalarAt(...keys);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  };
  const [type = '', code, link] = [textAt('type'), textAt('properties', 'code'), textAt('properties', 'href')];
  return (
    textAt('properties', 'name') ??
    textAt('properties', 'urn') ??
    (code && /^\d+$/.test(code) && /^(?!epsg|name|code)\w/i.test(type) ? `${type}:${code}` : code) ??
    link?.replace(/(\/(proj4|\w*wkt\d?|prj|json))?\/?$/i, '') ??
    textAt('wkid') ??
    textAt('properties', 'wkid') ??
    textAt()
  );
}
