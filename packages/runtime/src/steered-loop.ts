import type { Items } from "./items.js";
import { Loop, type Pace } from "./loop.js";
import { checkOptions, PRIORITIES, type LoopOptions, type Settings } from "./options.js";
import { currentScope, queueScope } from "./scope.js";
import { watchSignal, type LoopSignal } from "./signals.js";
import { joinThread, thread, type Scope } from "./thread.js";

/** A loop that takes up signals, priorities, progress, defaults and its scope. */
export class SteeredLoop extends Loop {
  /** Its own options, then those of each `runWith`, then the defaults. */
  declare private readonly layers: Settings[];
  declare private readonly signals: LoopSignal[];
  declare private scope: Scope | undefined;

  constructor(pace: Pace, name: string, longestStride: number, own: Settings = {}) {
    const layers = [own, ...(currentScope()?.layers ?? []), thread.defaults];
    const nearest = <Key extends keyof Settings>(key: Key): Settings[Key] =>
      layers.find((layer) => layer[key] != null)?.[key];
    super(pace, nearest("name") ?? name, longestStride, {
      budget: nearest("budget"),
      hiddenThreshold: nearest("hiddenThreshold"),
      progress: nearest("progress"),
    });
    this.layers = layers;
    this.signals = layers.map((layer) => layer.signal).filter((signal) => !!signal);
    this.left = this.allow(nearest("budget") === 0 ? 0 : this.left);
  }

  /** Reads the signals. With `signal=`, compiled code calls it before every iteration. */
  allow(left: number): number {
    this.paused = false;
    for (const signal of this.signals) {
      if (signal.aborted) this.abortedBy ??= signal;
      if (signal.paused) this.paused = true;
    }
    return this.abortedBy || this.paused ? 0 : left;
  }

  override check(done: number, items?: Items): Promise<void> | undefined {
    this.allow(0);
    return super.check(done, items);
  }

  override exit(left: number, done: number, items?: Items): void {
    if (this.done !== undefined)
      this.signals.forEach((signal) => watchSignal(signal, this, "delete"));
    super.exit(left, done, items);
    if (!this.failed) this.report(done, items);
  }

  override rank(): number {
    const rank = this.layers
      .map(({ priority, signal }) =>
        PRIORITIES.indexOf((priority ?? (signal as LoopSignal | undefined)?.priority)!),
      )
      .find((index) => index >= 0);
    return rank ?? super.rank();
  }

  override requeue(): void {
    this.allow(0);
    if (this.proceed && this.abortedBy) this.wake();
    else super.requeue();
  }

  override wake(): void {
    queueScope(this.scope);
    super.wake();
    queueScope();
  }

  protected override suspend(items?: Items): Promise<void> {
    this.report(this.done!, items);
    this.scope = thread.scope;
    this.signals.forEach((signal) => watchSignal(signal, this, "add"));
    return super.suspend();
  }

  private report(done: number, items: Items | undefined): void {
    const { progress } = this.settings!;
    const size = items?.isBuiltIn ? (items.source as Set<unknown>).size : undefined;
    progress?.({ done, total: (items?.array as unknown[] | undefined)?.length ?? size });
  }
}

export function startSteeredLoop(
  pace: Pace,
  name: string,
  longestStride: number,
  options: LoopOptions = {},
): SteeredLoop {
  return new SteeredLoop(pace, name, longestStride, checkOptions(options));
}

/** From now on, every loop takes up the defaults and the scope that it starts in. */
export function steerAllLoops(): void {
  joinThread().LoopClass = SteeredLoop;
}
