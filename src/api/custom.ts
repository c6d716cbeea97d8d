// The abstractions and projections that a call gives, or that a language's companion exports.
import type { Abstraction } from '../abstract/abstraction.js';
import { type CustomAbstraction, blaming, customAbstraction } from '../abstract/custom.js';
import type { Projection } from '../cfg/graph/projection.js';
import type { Language } from '../core/language.js';
import { didYouMean } from '../core/suggest.js';
import { describeValue } from '../core/tree.js';
import { InputError } from '../term/errors.js';

type Named<Item> = Readonly<Record<string, Item>>;

function guarded(name: string, projection: Projection): Projection {
  if (typeof projection !== 'function') throw new InputError(`the projection \`${name}\` must be a function`);
  return (node, graph) =>
    blaming(`the projection \`${name}\``, () => {
      const key = projection(node, graph) ?? undefined;
      // No two objects are the same key, so nothing would be merged.
      if (typeof key !== 'object' && typeof key !== 'function') return key;
      throw new InputError(`expected a string, a number or \`undefined\`, but found ${describeValue(key)}`);
    });
}

export function abstractionsOf(language: Language, given: Named<CustomAbstraction> = {}): Map<string, Abstraction> {
  const all = { ...(language.companion?.abstractions as Named<CustomAbstraction> | undefined), ...given };
  return new Map(Object.entries(all).map(([name, custom]) => [name, customAbstraction(language, name, custom)]));
}

export function projectionsOf(language: Language, given: Named<Projection> = {}): Map<string, Projection> {
  const all = { ...(language.companion?.projections as Named<Projection> | undefined), ...given };
  return new Map(Object.entries(all).map(([name, projection]) => [name, guarded(name, projection)]));
}

/** The one that `choice` is, or that it names. */
export function chosen<Given, Item>(
  what: string,
  choice: Given | string | undefined,
  all: (given?: Named<Given>) => Map<string, Item>,
): Item | undefined {
  if (choice === undefined) return undefined;
  if (typeof choice !== 'string') return all({ given: choice }).get('given');
  const known = all();
  if (known.has(choice)) return known.get(choice);
  throw new InputError(`the language's companion exports no ${what} \`${choice}\`${didYouMean(choice, known.keys())}`);
}
