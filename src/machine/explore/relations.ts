// A judgment as the relation between configurations that is explored.
import type { Judgment, Language } from '../../core/language.js';
import { didYouMean } from '../../core/suggest.js';
import { derivationsOf } from '../../logic/derivation.js';
import { solutionsOf } from '../../logic/query.js';
import { Unknown } from '../../logic/values.js';
import { briefTerm } from '../../term/brief.js';
import { InputError } from '../../term/errors.js';
import { showTerm } from '../../term/print.js';
import { isGround } from '../../term/walk.js';
import type { Relation } from './space.js';

/** It leads from its first argument to its last. Those between are the label, as in a labelled transition system. */
export function judgmentNamed(name: string, { judgments }: Language): Judgment {
  const judgment = judgments.find((each) => each.name === name);
  if (!judgment)
    throw new InputError(
      `there is no judgment \`${name}\`${didYouMean(
        name,
        judgments.map((each) => each.name),
      )}`,
    );
  const { parameters, place } = judgment;
  if (parameters.length > 1 && parameters[0] === parameters.at(-1)) return judgment;
  throw new InputError(
    `\`${name}\` cannot be explored, since its first and last arguments are not two of one sort`,
    place,
  );
}

export const relationOf =
  (judgment: Judgment): Relation =>
  (from) =>
    [
      ...solutionsOf(
        judgment,
        [from.term, ...judgment.parameters.slice(1).map((sort) => new Unknown(sort))],
        from.world,
      ),
    ].map((args) => {
      const [term, label] = [args[args.length - 1], args.slice(1, -1)];
      if (!isGround(term))
        throw new InputError(
          `\`${judgment.written(args.map((arg) => briefTerm(arg)))}\` leaves something unknown in its result`,
          judgment.place,
        );
      return {
        config: { ...from, term },
        get rules(): { name: string }[] {
          if (label.length > 0) return [{ name: label.map((part) => showTerm(part)).join(', ') }];
          return derivationsOf(judgment, args, from.world).map(({ rule }) => rule);
        },
      };
    });
