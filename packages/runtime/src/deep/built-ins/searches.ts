import { each } from "./each.js";
import { provideForLists } from "./lists.js";

type Answer = (found: { item: unknown; index: number } | undefined) => unknown;

interface Search {
  /** The truth of the result that ends the search. */
  stopsAt: boolean;
  goesBackward?: boolean;
  visitsHoles?: boolean;
  answer: Answer;
}

function provideSearch(name: string, { stopsAt, answer, ...order }: Search): void {
  provideForLists(name, (visit) => {
    let found: Parameters<Answer>[0];
    return each(visit, {
      ...order,
      take(result, item, index) {
        if (!!result === stopsAt) found = { item, index };
        return !!found;
      },
      result: () => answer(found),
    });
  });
}

const provideFind = (name: string, goesBackward: boolean, answer: Answer): void =>
  provideSearch(name, { stopsAt: true, visitsHoles: true, goesBackward, answer });

const itemOf: Answer = (found) => found?.item;
const indexOf: Answer = (found) => found?.index ?? -1;

export const some = (): void =>
  provideSearch("some", { stopsAt: true, answer: (found) => !!found });
export const every = (): void =>
  provideSearch("every", { stopsAt: false, answer: (found) => !found });
export const find = (): void => provideFind("find", false, itemOf);
export const findIndex = (): void => provideFind("findIndex", false, indexOf);
export const findLast = (): void => provideFind("findLast", true, itemOf);
export const findLastIndex = (): void => provideFind("findLastIndex", true, indexOf);
