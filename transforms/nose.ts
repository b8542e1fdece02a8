import { createTransform } from '../src/shells/jscodeshift/transform';

// No dialect is forced, so that this does what the command does without flags.
export default createTransform();
