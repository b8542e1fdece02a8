#!/usr/bin/env node
import { join } from 'node:path';
import { loadBundle } from '../../system/bundle';

loadBundle(join(__dirname, 'command.bundle.js'), require);
