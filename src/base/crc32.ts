/** The CRC-32 checksum, by the table-driven method known as slicing-by-4. */

let crcTables: Int32Array | undefined;

/** The CRC-32 of zip and PNG, four bytes at a time. `before` is that of the bytes that came earlier. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  const table = (crcTables ??= makeCrcTables());
  let crc = ~before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function makeCrcTables(): Int32Array {
  const table = new Int32Array(1024);
  for (let i = 0; i < table.length; i++) {
    let crc = i < 256 ? i : table[i - 256];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    table[i] = crc;
  }
  return table;
}
