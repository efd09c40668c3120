/** The size of the largest part, and the number of parts of one site. */
export function largestAndIsolated(sizes: Int32Array): { largest: number; isolated: number } {
  let largest = 0;
  let isolated = 0;
  for (let part = 0; part < sizes.length; part++) {
    if (sizes[part] > largest) largest = sizes[part];
    if (sizes[part] === 1) isolated++;
  }
  return { largest, isolated };
}
