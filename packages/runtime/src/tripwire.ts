// Spares a hot loop from reading `signal.aborted` before every iteration, which in a browser is a
// call into the host that costs more than a light body does.
import { host, isNative, isWorkerd } from "./host.js";

/** A loop whose signals are known not to have aborted since it last read them. */
export let guarded: object | undefined;

const trip = (): void => (guarded = undefined);

/** Each signal's follower. A listener on the signal itself could be kept from its event by another. */
const followers = /* @__PURE__ */ new WeakMap<AbortSignal, AbortSignal>();

function follow(signal: AbortSignal): boolean {
  if (followers.has(signal)) return true;
  const Signal = host.AbortSignal;
  if (!(Signal && signal instanceof Signal) || !isNative(Signal.any) || isWorkerd()) return false;
  const follower = Signal.any([signal]);
  follower.onabort = trip;
  followers.set(signal, follower);
  return true;
}

/**
 * Makes `loop`, which has just read its signals, the `guarded` one until one aborts or the loop
 * awaits. After an await it could be running between two listeners of an abort, ahead of `trip`.
 */
export function guard(loop: object, signals: AbortSignal[]): void {
  if (guarded === loop || !signals.every(follow)) return;
  guarded = loop;
  void Promise.resolve().then(trip);
}
