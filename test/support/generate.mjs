// Unit tests need no build, only the source that the build generates.
export { generateSource as default } from '../../scripts/generate.mjs';
