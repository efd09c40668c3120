/** Whether a coordinate system's name stands for longitude and latitude. Most of those have EPSG codes 4000 to 4999. */
export function isGeographic(system: string): boolean {
  return /CRS:?8[34]$|EPSG\D+(?:[\d.]+:)?(4\d{3}|6318|6668|7844)$/i.test(system);
}
