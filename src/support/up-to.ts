/** 1, 2, ..., n */
export const upTo = (n: number): number[] => Array.from({ length: n }, (_, k) => k + 1);
