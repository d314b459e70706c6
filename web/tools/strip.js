// Leaves out the sections of a WebAssembly module that only tools read. egg's clock brings a large one.

const HEADER_BYTES = 8;
const CUSTOM = 0;

/**
 * A section is a byte for its kind, its length in LEB128, and its content.
 * @param {Buffer} module
 */
export function withoutCustomSections(module) {
  const kept = [module.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES, at = start; start < module.length; start = at) {
    const kind = module.readUint8(at++);
    let length = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = module.readUint8(at++);
      length += (byte % 128) * scale;
    }
    at += length;
    if (kind !== CUSTOM) kept.push(module.subarray(start, at));
  }
  return Buffer.concat(kept);
}
