// Toolchains that can do more replace this file with `emitted.ts` or `standard.ts`.
export const extra = 'none'
