// An editor wants all the mistakes of a semantics, and what is known of the rest. A command stops at the first.
import { InputError } from '../term/errors.js';
import type { Place, Source } from '../term/position.js';
import type { Token } from './lexer.js';
import type { LanguageSyntax } from './syntax.js';

export interface Listener {
  /** The declaration, rule or clause that has the mistake is left out. */
  readonly onMistake: (error: InputError) => void;
  readonly onFile: (source: Source) => void;
  /** The tokens of each declaration, whether or not it could be read. */
  readonly onDeclaration: (tokens: readonly Token[], isRead: boolean) => void;
  /** What one language declares, without what it inherits. */
  readonly onLanguage: (own: LanguageSyntax) => void;
  /** The occurrences of one variable of a rule, a clause or a property. */
  readonly onVariable: (name: string, places: readonly Place[], sort: string) => void;
}

/** What `make` gives for each item. If there is a listener, an item with a mistake gives nothing. */
export function eachOf<Item, Made>(
  items: readonly Item[],
  listener: Listener | undefined,
  make: (item: Item) => Made,
): Made[] {
  return items.flatMap((item) => {
    try {
      return [make(item)];
    } catch (error) {
      if (!listener || !(error instanceof InputError)) throw error;
      listener.onMistake(error);
      return [];
    }
  });
}
