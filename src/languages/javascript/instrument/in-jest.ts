// Loaded in jest's sandbox by each instrumented file. A later `require` would meet the test's mocks.
import { installCheck } from './check';
import * as failure from './failure';

installCheck(globalThis, () => failure, true);
