// Stands in for src/engine/host.ts, so that the default engine is the portable one.
export const isServerRuntime = false
