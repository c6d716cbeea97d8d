// Random closed Scheme programs, as nested arrays. They are mostly well typed, so that they run on.
import fc from 'fast-check';
import { Random } from '../../src/generate/random.js';

export const print = (tree) => (Array.isArray(tree) ? `(${tree.map(print).join(' ')})` : String(tree));

const NUMBER = 'number';
const arrow = (from, to) => ({ from, to });
const pairOf = (item) => ({ item });
const UNARY = arrow(NUMBER, NUMBER);
const TYPES = [NUMBER, NUMBER, UNARY, UNARY, arrow(UNARY, NUMBER), arrow(UNARY, UNARY)];
const DATA = [pairOf(NUMBER), pairOf(UNARY)];

/** `forms` may have `choose`; `data`, for state, conditionals, recursion and pairs; `apply`; and `call/cc`. */
function draw(random, forms) {
  let names = 0;
  const types = forms.includes('data') ? [...TYPES, ...DATA] : TYPES;
  function make(wanted, scope, size) {
    const type = random.chance(0.02) ? random.pick(types) : wanted;
    const [x, other] = [`x${names++}`, random.pick(types)];
    const [a, b] = random.shares(Math.max(size - 1, 0), 2);
    const under = (bound, result, room) => make(result, [...scope, [x, bound]], room);
    const visible = scope.filter(([, own]) => own === type).map(([name]) => name);
    const callable = scope.filter(([, own]) => own.to === type);
    const value = () =>
      type === NUMBER
        ? random.between(0, 11)
        : type.item
          ? ['cons', make(type.item, scope, a), random.chance(0.5) ? "'()" : make(type, scope, b)]
          : ['lambda', [x], under(type.from, type.to, size - 1)];
    if (size <= 0) return visible.length > 0 && random.chance(0.8) ? random.pick(visible) : value();
    const call = ([name, { from }]) => [name, make(from, scope, size - 1)];
    const choices = [
      value,
      () => [['lambda', [x], under(other, type, a)], make(other, scope, b)],
      () => ['let', [[x, make(other, scope, a >> 1)]], under(other, type, b + (a >> 1))],
      () => ['id', make(type, scope, size - 1)],
      ...(type === NUMBER ? [() => ['add1', make(NUMBER, scope, size - 1)]] : []),
      ...Array(callable.length > 0 ? 4 : 0).fill(() => call(random.pick(callable))),
    ];
    if (forms.includes('choose')) choices.push(() => ['choose', make(type, scope, a), make(type, scope, b)]);
    if (forms.includes('data')) {
      const [target, held] = scope.length > 0 ? random.pick(scope) : [];
      const cell = DATA.find(({ item }) => item === type);
      choices.push(
        () => [
          'if',
          [random.pick(['zero?', 'even?', 'number?', 'not']), make(NUMBER, scope, 1)],
          make(type, scope, a),
          make(type, scope, b),
        ],
        () => [
          'letrec',
          [['f', ['lambda', ['n', x], ['if', ['<', 'n', 1], x, ['f', ['-', 'n', 1], under(type, type, a)]]]]],
          ['f', 2, make(type, scope, b)],
        ],
        ...(target ? [() => ['begin', ['set!', target, make(held, scope, a)], make(type, scope, b)]] : []),
        ...(cell
          ? [
              () => ['car', make(cell, scope, size - 1)],
              () => ['let', [[x, make(cell, scope, a)]], ['set-car!', x, make(type, scope, b)], ['car', x]],
            ]
          : []),
        ...(type.item ? [() => ['map', ['lambda', [x], under(type.item, type.item, a)], make(type, scope, b)]] : []),
        () => [['lambda', ['y', '.', 'rest'], ['car', 'rest']], 0, make(type, scope, size - 1)],
      );
    }
    if (forms.includes('apply'))
      choices.push(() => ['apply', ['lambda', [x], under(other, type, a)], ['list', make(other, scope, b)]]);
    if (forms.includes('call/cc'))
      choices.push(() => ['call/cc', ['lambda', [x], under(arrow(type, random.pick([type, NUMBER])), type, size - 1)]]);
    return random.pick(choices)();
  }
  return ['let', [['id', ['lambda', ['z'], 'z']]], make(random.pick(types), [], random.between(3, 14))];
}

/** A part in place of the whole, then the same within each part. Those that are no longer programs fail no property. */
function* smaller(tree) {
  if (!Array.isArray(tree)) return yield* typeof tree === 'number' && tree > 0 ? [0] : [];
  yield* [0, ...tree, ...tree.flat(), ...tree.flat(2)];
  for (const [i, part] of tree.entries()) for (const other of smaller(part)) yield tree.with(i, other);
}

export class Programs extends fc.Arbitrary {
  constructor(...forms) {
    super();
    this.forms = forms;
  }
  generate(random) {
    return new fc.Value(draw(Random.from(random), this.forms), undefined);
  }
  canShrinkWithoutContext() {
    return false;
  }
  shrink(tree) {
    return fc.stream(smaller(tree)).map((other) => new fc.Value(other, undefined));
  }
}
