// A mutation that keeps a judgment true: a part of a solution is cut out, and derived again where it stood.
import type { Placed } from '../../core/builds.js';
import type { Language } from '../../core/language.js';
import { inMode, isWellModed } from '../../logic/modes.js';
import { ANY, type Constructor, type Sort } from '../../term/sort.js';
import { type Term, isNode, list, node, unlist, variable } from '../../term/term.js';
import { sourceGrammar } from '../grammar.js';
import type { Random } from '../random.js';
import { type Site, replaceAt, sitesOf } from '../sites.js';
import { CHANCE } from '../weights.js';
import { type Wanted, randomInstance } from './derivations.js';

/** One instruction of a stack machine seldom fits between two others, but a few in a row do. */
const ITEMS = { before: 3, after: 1 };
/** Trying a case costs more than filling a gap, so a mutant may have several, one after another. */
const MOST_GAPS = 5;

const gap = (sort: Sort): Term => variable('_', sort, ANY);
/** Whether it is within a piece of code other than the whole term. */
function isCode(site: Site): boolean {
  for (let outer = site.parent; outer?.parent; outer = outer.parent) if (outer.sort.steps) return true;
  return false;
}

/** In a list, some new items mostly go before the others, or in place of the first few. One may be given its constructor. */
function cutOut({ term, sort }: Site, language: Language, random: Random, sought: readonly Constructor[]): Term {
  if (sort.kind !== 'List' || random.chance(CHANCE.newTail)) return gap(sort);
  const [item] = sort.parameters;
  const gaps = (most: number): Term[] => Array.from({ length: random.between(0, most) }, () => gap(item));
  const choices = item.steps ? sourceGrammar(language).constructors(item, []) : [];
  const rare = choices.filter((each) => sought.includes(each));
  const ctor =
    choices.length > 1 && random.chance(CHANCE.aimedItem)
      ? random.pick(rare.length > 0 && random.chance(CHANCE.soughtItem) ? rare : choices)
      : undefined;
  const added = ctor
    ? [
        ...gaps(ITEMS.before),
        node(
          ctor,
          ctor.fields.map((field) => gap(field.sort)),
        ),
        ...gaps(ITEMS.after),
      ]
    : [gap(item), ...gaps(choices.length > 1 ? ITEMS.before : 0)];
  return list(sort, [
    ...added,
    ...unlist(term).items.slice(random.chance(CHANCE.replacedItems) ? random.between(1, 2) : 0),
  ]);
}

/** Whether testing a case takes a search, because the rules cannot be compiled. */
export const takesSearch = ({ goal, quantified }: Wanted): boolean =>
  !isWellModed(
    inMode(
      goal,
      goal.parameters.map((_, i) => i < quantified.length),
    ),
  );

function siteIn(root: Placed, random: Random): Site | undefined {
  const sites = sitesOf(root).filter(({ term }) => isNode(term));
  const code = sites.filter(
    (site) => (site.sort.kind === 'List' ? site.sort.parameters[0] : site.sort).steps && isCode(site),
  );
  const lists = code.filter(({ sort }) => sort.kind === 'List');
  if (code.length === 0 || !random.chance(CHANCE.gapInCode)) return sites.length > 0 ? random.pick(sites) : undefined;
  return random.pick(lists.length > 0 && random.chance(CHANCE.gapInList) ? lists : code);
}

/** Another solution that is much like `terms`, unless every search fails. New items favour the `sought` constructors. */
export function rederived(
  wanted: Wanted,
  terms: readonly Term[],
  language: Language,
  random: Random,
  sought: readonly Constructor[],
): Term[] | undefined {
  let found: Term[] | undefined;
  for (let left = random.between(1, MOST_GAPS); left > 0; left--) {
    const [current, index] = [found ?? terms, random.between(0, terms.length - 1)];
    const site = siteIn({ term: current[index], sort: wanted.quantified[index].sort }, random);
    const open = site && current.with(index, replaceAt(site, cutOut(site, language, random, sought)));
    found = (open && randomInstance(wanted, open, language, random)) ?? found;
  }
  return found;
}
