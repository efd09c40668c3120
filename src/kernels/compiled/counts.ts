// Generated from ../assembly/counts.ts by scripts/pack-kernels.js.

export interface Exports {
  COLUMN: number;
  countEqual: (count: number, x: number, y: number, z: number, near: number, far: number) => number;
  countUnequal: (count: number, x: number, y: number, z: number, own: number, relative: number, absolute: number) => number;
}

export const BINARY: string = `
AGFzbQEAAAABFgJgB399fX19fX0Bf2AGf319fX19AX8CDwEDZW52Bm1lbW9yeQIAAAMDAgABBggBfwBBwMAACwcmAwZDT0xVTU4DAApjb3VudEVxdWFsAAEM
Y291bnRVbmVxdWFsAAAK2wMChAICA38LeyAB/RMhCyAC/RMhDCAD/RMhDSAE/RMhDiAF/RMhDyAG/RMhEANAIAggAEECdEgEQCAQIA4gCP0ABICGBv3kASIR
IBH95gEiESAP/eYB/eQBIRQgCiALIAj9AAQA/eUBIgogCv3mASAMIAj9AASAggL95QEiCiAK/eYB/eQBIA0gCP0ABICEBP3lASIKIAr95gH95AEiEiARIBT9
5QH9QyIT/bEBIQogEyASIBEgFP3kAf1F/VH9pAEiCQRAIAcgCEECdCAJajYCgIgIIAdBBGohBwsgCEEQaiEIDAELCyAHQQA2AoCICCAK/RsAIAr9GwFqIAr9
GwJqIAr9GwNqC9IBAgN/CHsgAf0TIQogAv0TIQsgA/0TIQwgBP0TIQ0gBf0TIQ4DQCAHIABBAnRIBEAgCSAKIAf9AAQA/eUBIgkgCf3mASALIAf9AASAggL9
5QEiCSAJ/eYB/eQBIAwgB/0ABICEBP3lASIJIAn95gH95AEiDyAN/UMiEP2xASEJIBAgDyAO/UX9Uf2kASIIBEAgBiAHQQJ0IAhqNgKAiAggBkEEaiEGCyAH
QRBqIQcMAQsLIAZBADYCgIgIIAn9GwAgCf0bAWogCf0bAmogCf0bA2oL`;
