// Rules as inference rules, in a LaTeX document.
import type { Language } from '../../core/language.js';
import { signatureOf } from '../../lower/load.js';
import { judgmentUsed } from '../../lower/relations.js';
import { type Wording, configText, premiseText, termText } from '../../syntax/print.js';
import { Printer } from '../../machine/explain/print.js';
import { type MachineRule, machineRuleTerms } from '../../machine/rule.js';
import type { PamRule } from '../../machine/derive/split.js';
import { type Term, isVariable, nameText } from '../../term/term.js';
import { replace, subterms } from '../../term/walk.js';
import { document, inference } from './document.js';
import { asRelation, latexMath, typesetJudgment } from './text.js';

function stateNote({ components }: Language): string[] {
  return components.length > 0 ? ['A component of the state that a rule does not mention is passed along.'] : [];
}

/** The rules as they are written. */
export function latexOfSos(language: Language): string {
  const signature = signatureOf(language);
  const { rules, valueNames, valueListNames, signalNames, contexts, evaluated } = signature.syntax;
  const wording: Wording = {
    keyword: asRelation,
    judgment: (use, args) => typesetJudgment(judgmentUsed(use, signature), args),
  };
  const grammars = contexts.map(({ name, alternatives }) => {
    const frames = ['□', ...alternatives.map((term) => termText(term, wording))].map((text) => latexMath(text));
    const note = evaluated.some(({ text }) => text === name.text) ? ' Each frame has its congruence rule.' : '';
    return `\\par\\noindent$${latexMath(name.text)} \\mathrel{::=} ${frames.join(' \\mid\\allowbreak ')}$${note}\\par`;
  });
  const ranges = Object.entries({
    Values: valueNames,
    'Lists of values': valueListNames,
    Signals: signalNames,
  }).flatMap(([kind, names]) =>
    names.length > 0 ? [`${kind} are written ${names.map(({ text }) => `$${latexMath(text)}$`).join(', ')}.`] : [],
  );
  return document(
    `${language.name}: structural operational semantics`,
    rules.map(({ name, premises, conclusions: [conclusion] }) => {
      const [left, right] =
        conclusion.kind === 'step'
          ? [configText(conclusion.from, wording), `⇝ ${configText(conclusion.to, wording)}`]
          : [premiseText(conclusion, wording), ''];
      return inference({
        name: name.text,
        typed: [],
        premises: premises.map((premise) => premiseText(premise, wording)),
        left,
        right,
      });
    }),
    [
      ...ranges,
      ...stateNote(language),
      ...(language.rules.some(({ written }) => !written) ? ['The rules that carry signals outward are left out.'] : []),
      ...grammars,
    ],
  );
}

/** Writes names as strings, as a rule's author does, so that they are not set as variables. */
class NameQuoter extends Printer {
  override term(term: Term): string {
    return super.term(replace(term, (part) => (typeof part === 'symbol' ? nameText(part) : undefined)));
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
