// What Node charges for any loader hook, before it does anything.
import { register } from 'node:module';

register('data:text/javascript,export const load = (url, context, next) => next(url, context);');
