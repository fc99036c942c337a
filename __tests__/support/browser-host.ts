// Stands in for src/engines/host.ts, so that the default engine is the portable one.
export const isServerRuntime = false
