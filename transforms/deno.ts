import { createTransform } from '../src/jscodeshift/transform';

export default createTransform('deno');
