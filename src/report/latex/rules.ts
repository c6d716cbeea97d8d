// Rules as inference rules, in a LaTeX document.
import type { Language } from '../../core/language.js';
import { signatureOf } from '../../lower/load.js';
import { Printer } from '../../machine/explain/print.js';
import { type MachineRule, machineRuleTerms } from '../../machine/rule.js';
import type { PamRule } from '../../machine/derive/split.js';
import { type Term, isVariable, nameText } from '../../term/term.js';
import { replace, subterms } from '../../term/walk.js';
import { type Figure, TYPESET, figureOf } from '../figure.js';
import { document, inference } from './document.js';
import { latexMath } from './text.js';

function stateNote({ components }: Language): string[] {
  return components.length > 0 ? ['A component of the state that a rule does not mention is passed along.'] : [];
}

function production({ name, alternatives, note }: Figure['grammar'][number]): string {
  const right = alternatives
    .map((text, i) => `\\mbox{${i > 0 ? '$\\mid$\\quad' : ''}$${latexMath(text)}$}`)
    .join('\\quad\n  ');
  return `\\production{${latexMath(name)}}{${right}${note ? `\\quad\\mbox{\\footnotesize ${note}}` : ''}}`;
}

/** The grammar, the rules and the functions as they are written. */
export function latexOfSos(language: Language): string {
  const { valueNames, valueListNames, signalNames } = signatureOf(language).syntax;
  const { grammar, relations, clauses } = figureOf(language);
  const ranges = Object.entries({
    Values: valueNames,
    'Lists of values': valueListNames,
    Signals: signalNames,
  }).flatMap(([kind, names]) =>
    names.length > 0 ? [`${kind} are written ${names.map(({ text }) => `$${latexMath(text)}$`).join(', ')}.`] : [],
  );
  const notes = [
    ...ranges,
    ...stateNote(language),
    ...(language.rules.some(({ written }) => !written) ? ['The rules that carry signals outward are left out.'] : []),
  ];
  return document(
    `${language.name}: structural operational semantics`,
    [
      ...relations.flatMap(({ form, rules }) => [
        `\\relation{${latexMath(form)}}`,
        ...rules.map((rule) => inference({ ...rule, typed: [] })),
      ]),
      ...clauses.map((clause, i) => `${i === 0 ? '\\par\\bigskip' : ''}\\clause{${latexMath(clause)}}`),
    ],
    [...grammar.map(production), '\\medskip\\noindent', ...notes],
  );
}

/** Writes names as strings, as a rule's author does, so that they are not set as variables. */
class NameQuoter extends Printer {
  override term(term: Term): string {
    return super.term(
      replace(term, (part) => (typeof part === 'symbol' ? nameText(part) : undefined)),
      TYPESET,
    );
  }
}

/** The components that a rule passes along and uses nowhere else. */
function untouchedComponents(rule: MachineRule): Term[] {
  const all = machineRuleTerms(rule).flatMap(subterms);
  return rule.from.store.filter(
    (part, i) => isVariable(part) && part === rule.to.store[i] && all.filter((other) => other === part).length === 2,
  );
}

const TITLES = { pam: 'phased abstract machine', unfused: 'abstract machine before fusion', am: 'abstract machine' };

export function latexOfMachine(
  language: Language,
  stage: keyof typeof TITLES,
  rules: readonly (MachineRule & Partial<PamRule>)[],
): string {
  return document(
    `${language.name}: ${TITLES[stage]}`,
    rules.map((rule) => {
      const untouched = untouchedComponents(rule);
      const printer = new NameQuoter(language, (part) => !untouched.includes(part));
      return inference({
        name: rule.name,
        left: printer.state(rule.from, rule.fromPhase),
        premises: rule.conditions.map((condition) => printer.premise(condition).replace(/^let (true = )?/, '')),
        right: `${stage === 'pam' ? '↪' : '⇝'} ${printer.state(rule.to, rule.toPhase)}`,
        typed: printer.matchTypes(machineRuleTerms(rule)),
      });
    }),
    stateNote(language),
  );
}
