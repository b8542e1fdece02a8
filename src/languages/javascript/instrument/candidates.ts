// Tests that need no parser, so that most modules load without one.
export const mayHaveAsserts = (source: string): boolean =>
  /['"](?:node:)?assert(?:\/strict)?['"]/.test(source) ||
  (/['"](?:chai|vitest)['"]/.test(source) && /\bassert\b/.test(source));

export const isProjectFile = (path: string): boolean =>
  /\.(?:[mc]?[jt]s|[jt]sx)$/.test(path) && !/[\\/]node_modules[\\/]/.test(path);
