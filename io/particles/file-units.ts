export const FILE_UNITS = ['asperity', 'si', 'cgs', 'micro', 'nano', 'metal', 'real'] as const;
export type FileUnits = (typeof FILE_UNITS)[number];
