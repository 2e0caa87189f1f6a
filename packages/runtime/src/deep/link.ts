import { CALL_WEIGHT, ENDLESS_WEIGHT } from "../tuning.js";
import type { AnyFunction, LinkMethods } from "./compiled.js";
import { Profiles, type Profile } from "./profile.js";
import { apply, type Run, type Steps } from "./run.js";
import { joinShared, type Form } from "./shared.js";

function charge(run: Run, weight: number): void {
  run.steps = (run.steps + weight) | 0;
  run.left -= weight;
}

/** The form of a function that the build has copied as a generator. */
export class CopyForm implements Form<Run> {
  declare readonly copy: AnyFunction;
  /** What its profile is kept under. */
  declare readonly site: unknown;
  /** Where its profile is in the run that called it last. */
  declare private token: object | undefined;
  declare private slot: number;

  constructor(copy: AnyFunction, site: number | undefined) {
    this.copy = copy;
    this.site = site ?? copy;
    this.token = undefined;
    this.slot = 0;
  }

  enter(run: Run, self: unknown, fn: AnyFunction, args: unknown[]): unknown {
    const profile = this.profileIn(run);
    if (profile.allowsPlainCall(args)) {
      charge(run, profile.mostSteps);
      return apply(fn, self, args);
    }
    const steps = apply(this.copy, self, args) as Steps;
    const before = run.steps;
    // Recursion needs a place to pause. The first call since a loop's tick has just had one.
    if (run.hasTicked) charge(run, CALL_WEIGHT);
    else if (run.tick(CALL_WEIGHT)) return run.pause(steps);
    run.hasTicked = false;
    const result = run.advance(steps);
    profile.note((run.steps - before) >>> 0, result === run, args);
    return result;
  }

  private profileIn(run: Run): Profile {
    const profiles = (run.profiles ??= new Profiles());
    if (this.token !== profiles.token) {
      this.token = profiles.token;
      this.slot = profiles.slotOf(this.site);
    }
    return profiles.list[this.slot]!;
  }
}

export function link<Fn>(fn: Fn, copy?: AnyFunction | null, site?: number): Fn {
  joinShared<Run>().setForm(fn as object, new CopyForm(copy!, site));
  return fn;
}

export function running(recurses?: boolean): Run {
  const run = joinShared<Run>().starting!;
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
