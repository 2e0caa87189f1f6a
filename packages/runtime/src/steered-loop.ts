import type { Items } from "./items.js";
import { Loop, type Start } from "./loop.js";
import { checkOptions, PRIORITIES, type LoopOptions, type Settings } from "./options.js";
import { currentScope, wakeInScope } from "./scope.js";
import { watchSignal, type LoopSignal } from "./signals.js";
import { joinThread, thread, type Scope } from "./thread.js";

function totalOf(items: Items | undefined): number | undefined {
  const source = items?.source;
  if (source instanceof Set || source instanceof Map) return source.size;
  if (Array.isArray(source) || ArrayBuffer.isView(source)) return (source as unknown[]).length;
  return undefined;
}

/** A loop with a priority, signals, progress or a scope. Other loops pay for none of this. */
export class SteeredLoop extends Loop {
  /** Its own options, then those of each `runWith`, then the defaults. */
  #layers: Settings[];
  #signals: LoopSignal[];
  #scope: Scope | undefined;

  constructor(previous: Loop | undefined, name: string, longestStride: number, own?: Settings) {
    const layers = [own ?? {}].concat(currentScope()?.layers ?? [], thread.defaults ?? []);
    super(previous, nearest(layers, "name") ?? name, longestStride, {
      budget: nearest(layers, "budget"),
      hiddenThreshold: nearest(layers, "hiddenThreshold"),
    });
    this.#layers = layers;
    this.#signals = layers.map((layer) => layer.signal).filter((signal) => !!signal);
    this.left = this.allow(this.left);
  }

  /** Returns `left`, or 0 if the loop is aborted or paused. With `signal=`, runs each iteration. */
  allow(left: number): number {
    return this.#signals.some((signal) => signal.aborted || signal.paused) ? 0 : left;
  }

  override check(): number {
    this.#throwIfAborted();
    return this.allow(super.check());
  }

  override pause(done: number, items?: Items): Promise<void> {
    this.#report(done, items);
    this.#throwIfAborted();
    this.#scope = thread.scope;
    this.#signals.forEach((signal) => watchSignal(signal, this, true));
    return super.pause(done);
  }

  override resume(_awaited?: void): number {
    this.#signals.forEach((signal) => watchSignal(signal, this, false));
    const left = super.resume();
    this.#throwIfAborted();
    return left;
  }

  override exit(left: number, done: number, items?: Items): void {
    try {
      super.exit(left, done, items);
      if (!this.failed) this.#report(done, items);
    } finally {
      // Compiled code keeps its last run, which must not keep the caller's objects.
      this.#layers = this.#signals = [];
      this.#scope = undefined;
    }
  }

  override rank(): number {
    const rank = this.#layers
      .map(({ priority, signal }) => priority ?? (signal as LoopSignal | undefined)?.priority)
      .map((priority) => PRIORITIES.indexOf(priority!))
      .find((index) => index >= 0);
    return rank ?? super.rank();
  }

  override requeue(): void {
    this.paused = this.#signals.some((signal) => signal.paused);
    if (this.proceed && this.#signals.some((signal) => signal.aborted)) this.wake();
    else super.requeue();
  }

  override wake(): void {
    wakeInScope(this.#scope, () => super.wake());
  }

  #throwIfAborted(): void {
    this.#signals.forEach((signal) => {
      if (signal.aborted) throw signal.reason;
    });
  }

  #report(done: number, items: Items | undefined): void {
    nearest(this.#layers, "progress")?.({ done, total: totalOf(items) });
  }
}

function nearest<Key extends keyof Settings>(layers: Settings[], key: Key): Settings[Key] {
  return layers.find((layer) => layer[key] != null)?.[key];
}

/** Starts a loop whose marks give a priority, signal, progress callback or name. */
export function steer(
  previous: Loop | undefined,
  name: string,
  longestStride: number,
  options: LoopOptions,
): SteeredLoop {
  joinThread();
  return new SteeredLoop(previous, name, longestStride, checkOptions(options));
}

/** From now on, every loop takes up the defaults and the scope that it starts in. */
export function steerAllLoops(): void {
  joinThread().steer ??= (...start: Start) =>
    (thread.defaults ?? currentScope()) && new SteeredLoop(...start);
}
