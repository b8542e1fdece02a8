#!/usr/bin/env node
import { join } from 'node:path';
import { loadBundle } from '../project/bundle';

loadBundle(join(__dirname, 'command.bundle.js'), require);
