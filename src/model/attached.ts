/** Returning the object makes a subclass add its private fields to that object. */
class OnObject {
  constructor(target: object) {
    return target;
  }
}

export interface Attached<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): void;
}

/**
 * A WeakMap that keeps each value in its key. V8 frees a WeakMap's values only in a full collection,
 * so one that leads back to a file's tree would have every tree copied to the old heap.
 */
export function attached<Key extends object, Value>(): Attached<Key, Value> {
  return class Slot extends OnObject {
    #value?: Value;

    static has(key: object): boolean {
      return #value in key;
    }

    static get(key: object): Value | undefined {
      return #value in key ? key.#value : undefined;
    }

    static set(key: object, value: Value): void {
      (#value in key ? key : new Slot(key)).#value = value;
    }
  };
}
