// Loaded in vitest's workers by each instrumented file, whose global object may be that of a sandbox.
/* eslint-disable @typescript-eslint/no-require-imports */
import { installCheck } from './check';

export const install = (global: object): void => installCheck(global, () => require('./failure'));
