import { CALL_WEIGHT, ENDLESS_WEIGHT } from "../tuning.js";
import type { AnyFunction, Link, LinkMethods } from "./compiled.js";
import { Profiles, type Profile } from "./profile.js";
import { apply, currentRun, type Run, type Steps } from "./run.js";
import { joinShared, type Form } from "./shared.js";

function charge(run: Run, weight: number): void {
  run.steps = (run.steps + weight) | 0;
  run.left -= weight;
}

/** Makes a list of arguments only where one is needed. */
const listOf = (...values: unknown[]): unknown[] => values;

function* anyCopy(): Steps<void> {}

/** The form of a function that the build has copied as a generator. */
export class CopyForm implements Form {
  declare private readonly copy: AnyFunction | null | undefined;
  /** What its profile is kept under. */
  declare private readonly site: unknown;
  /** An arrow's `this`, in a list of one. */
  declare private readonly lexical: [unknown] | undefined;
  /** Where its profile is in the run that called it last. */
  declare private token: object | undefined;
  declare private slot: number;

  constructor(copy: AnyFunction | null | undefined, site?: number, lexical?: [unknown]) {
    this.copy = copy;
    this.site = site || copy;
    this.lexical = lexical;
    this.token = undefined;
    this.slot = 0;
  }

  enter(self: unknown, fn: AnyFunction, ...args: unknown[]): unknown {
    const { copy, lexical } = this;
    const run = currentRun();
    const { holder } = run.shared;
    if (this.enterInTurn && holder !== run)
      return this.enterInTurn(run, self, fn, apply(listOf, undefined, args));
    // Listed code that cannot pause has a form too, as it may write to what a paused mark is using.
    if (!copy) return apply(fn, self, args);
    const profile = this.profileIn(run);
    const count = args.length;
    const isShort = profile.allowsPlainCall(
      count > 0 && args[0],
      count > 1 && args[1],
      count > 2 && args[2],
      count > 3 && args[3],
    );
    // As written, it would not wait for its turn in listed code.
    if (isShort && (!holder || holder === run)) {
      charge(run, profile.usualSteps);
      return apply(fn, self, args);
    }
    const steps = apply(copy, lexical ? lexical[0] : self, args) as Steps;
    // Recursion needs a place to pause. The first call since a loop's tick has just had one.
    if (!run.hasTicked && run.tick(CALL_WEIGHT)) return run.pause(steps);
    run.hasTicked = false;
    const before = run.steps;
    const result = run.advance(steps);
    profile.note((run.steps - before) >>> 0, result === run);
    return result;
  }

  /** Only listed code has this. */
  protected enterInTurn?(run: Run, self: unknown, fn: AnyFunction, args: unknown[]): unknown;

  private profileIn(run: Run): Profile {
    const profiles = (run.profiles ??= new Profiles());
    if (this.token !== profiles.token) {
      if (!this.token) sharePrototype(this.copy!);
      this.token = profiles.token;
      this.slot = profiles.slotOf(this.site);
    }
    return profiles.list[this.slot]!;
  }
}

/** V8 takes a microsecond to make a prototype for each closure's copy, and a tenth of that to share one. */
function sharePrototype(copy: AnyFunction): void {
  if (Object.getPrototypeOf(copy) === Object.getPrototypeOf(anyCopy))
    copy.prototype = anyCopy.prototype;
}

export const link: Link = (fn, copy, site, lexical) => {
  joinShared().setForm(fn as object, new CopyForm(copy, site, lexical));
  return fn;
};

export function running(recurses?: boolean): Run {
  const run = currentRun();
  // The small calls of a recursion return first, and say nothing of the large ones.
  if (recurses) run.steps = (run.steps + ENDLESS_WEIGHT) | 0;
  return run;
}

/** What `super` is in a method of `home` that is called on `self`. */
function superOf(home: object, self: unknown): object {
  const parent = (): object => Object.getPrototypeOf(home) as object;
  return new Proxy(
    {},
    {
      get: (_, key) => Reflect.get(parent(), key, self) as unknown,
      set: (_, key, value) => Reflect.set(parent(), key, value, self),
      deleteProperty() {
        throw new ReferenceError("Unsupported reference to 'super'");
      },
    },
  );
}

export const linkMethods: LinkMethods = (linkOne, home, makeCopies, firstSite) => {
  const copies = makeCopies((self) => superOf(home, self));
  const keys = Object.keys(copies);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    linkOne(home[key as keyof typeof home], copies[key], firstSite && firstSite + index);
  }
  return home;
};

/** `export default function () {}` was given a name to link it by. */
export const nameDefault = <Fn>(fn: Fn): Fn =>
  Object.defineProperty(fn, "name", { value: "default" });
