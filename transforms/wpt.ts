import { createTransform } from '../src/shells/jscodeshift/transform';

export default createTransform('wpt');
