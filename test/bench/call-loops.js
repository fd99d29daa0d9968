/**
 * Loops that call every method in turn with every input. Each carries on where it last stopped, so
 * that short slices still reach all the methods. Get one through `ownLoop`.
 */

let copies = 0;

/**
 * A loop from a fresh copy of this module. Closures of one function share V8's record of what each
 * call site has seen, so contenders in a shared loop would slow one another down.
 *
 * @param {'plain' | 'awaited' | 'plainRejected' | 'awaitedRejected'} kind
 * @param {{ methods: unknown[], call: (method: unknown, input: object) => unknown }} contender
 * @param {object[]} inputs
 */
export async function ownLoop(kind, { methods, call }, inputs) {
  const copy = await import(`./call-loops.js?copy=${copies++}`);
  return copy[kind](call, methods, inputs);
}

let turn = 0;

export const plain = (call, methods, inputs) => (count) => {
  let digest = 0;
  for (let at = advance(count), end = at + count; at < end; at++) {
    digest ^= call(methods[at % methods.length], inputs[at % inputs.length]);
  }
  return digest;
};

export const awaited = (call, methods, inputs) => async (count) => {
  let digest = 0;
  for (let at = advance(count), end = at + count; at < end; at++) {
    digest ^= await call(methods[at % methods.length], inputs[at % inputs.length]);
  }
  return digest;
};

export const plainRejected = (call, methods, inputs) => (count) => {
  let digest = 0;
  for (let at = advance(count), end = at + count; at < end; at++) {
    try {
      call(methods[at % methods.length], inputs[at % inputs.length]);
    } catch (error) {
      digest ^= error.message.length;
    }
  }
  return digest;
};

export const awaitedRejected = (call, methods, inputs) => async (count) => {
  let digest = 0;
  for (let at = advance(count), end = at + count; at < end; at++) {
    try {
      await call(methods[at % methods.length], inputs[at % inputs.length]);
    } catch (error) {
      digest ^= error.message.length;
    }
  }
  return digest;
};

/** Reserves `count` turns, and returns the first. It wraps while still a small integer to V8. */
function advance(count) {
  const first = turn;
  turn = (turn + count) % 2 ** 29;
  return first;
}
