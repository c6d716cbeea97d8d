// The procedures that call others, in Scheme. Each reference gets a copy, so that no analysis merges their uses.
import type { CoreLambda } from './core.js';

/** Marks a list that stands for no value or several. */
const SEVERAL = "'|multiple values|";

const MAP_1 = `(let loop ((a a)) (if (null? a) '() (let ((x (f (car a)))) (cons x (loop (cdr a))))))`;
const MAP_2 = `
  (let loop ((a a) (b b))
    (if (or (null? a) (null? b)) '() (let ((x (f (car a) (car b)))) (cons x (loop (cdr a) (cdr b))))))`;
const EACH_1 = `(let loop ((a a)) (unless (null? a) (f (car a)) (loop (cdr a))))`;
const EACH_2 = `
  (let loop ((a a) (b b))
    (unless (or (null? a) (null? b)) (f (car a) (car b)) (loop (cdr a) (cdr b))))`;

function overLists(one: string, two: string, many: string): string {
  return `
    (lambda (f a . more)
      (cond ((null? more) ${one})
            ((null? (cdr more)) (let ((b (car more))) ${two}))
            (else (let loop ((lists (cons a more))) ${many}))))`;
}

const CALL_ON_CARS = '(apply f (map (lambda (l) (car l)) lists))';
const LOOP_ON_CDRS = '(loop (map (lambda (l) (cdr l)) lists))';

function withFile(direction: 'input' | 'output'): string {
  return `
    (lambda (name f)
      (let* ((port (open-${direction}-file name)) (result (f port))) (close-${direction}-port port) result))`;
}

/** `map` and `for-each` over vectors and strings, by way of lists. With no `suffix`, they take more sequences too. */
function overSequences(params: readonly string[], suffix: string): Record<string, string> {
  const texts = ['vector', 'string'].flatMap((kind) =>
    ['map', 'for-each'].map((walk) => {
      const lists = params.map((param) => `(${kind}->list ${param})`).join(' ');
      const walked = suffix ? `(${walk} f ${lists})` : `(apply ${walk} f ${lists} (map ${kind}->list more))`;
      const body = walk === 'map' ? `(list->${kind} ${walked})` : walked;
      return [`${kind}-${walk}${suffix}`, `(lambda (f ${params.join(' ')}${suffix ? '' : ' . more'}) ${body})`];
    }),
  );
  return Object.fromEntries(texts);
}

function searching(found: string, key: string): string {
  return `
    (lambda (x l same?)
      (let loop ((l l)) (cond ((null? l) #f) ((same? x ${key}) ${found}) (else (loop (cdr l))))))`;
}

export const LIBRARY: ReadonlyMap<string, string> = new Map(
  Object.entries({
    map: overLists(MAP_1, MAP_2, `(if (memq '() lists) '() (let ((x ${CALL_ON_CARS})) (cons x ${LOOP_ON_CDRS})))`),
    'for-each': overLists(EACH_1, EACH_2, `(unless (memq '() lists) ${CALL_ON_CARS} ${LOOP_ON_CDRS})`),
    force: '(lambda (promise) (if (procedure? promise) (promise) promise))',
    values: `(lambda all (if (and (pair? all) (null? (cdr all))) (car all) (cons ${SEVERAL} all)))`,
    'call-with-values': `
      (lambda (producer consumer)
        (let ((made (producer)))
          (if (and (pair? made) (eq? (car made) ${SEVERAL})) (apply consumer (cdr made)) (consumer made))))`,
    'dynamic-wind': `
      (lambda (before during after)
        (before)
        (let ((outside winds))
          (set! winds (cons (cons before after) outside))
          (let ((result (during))) (set! winds outside) (after) result)))`,
    'call-with-input-file': withFile('input'),
    'call-with-output-file': withFile('output'),
    'call-with-port': '(lambda (port f) (let ((result (f port))) (close-port port) result))',
    'floor/': '(lambda (a b) (values (floor-quotient a b) (floor-remainder a b)))',
    'truncate/': '(lambda (a b) (values (quotient a b) (remainder a b)))',
    'exact-integer-sqrt': '(lambda (n) (let ((root (integer-sqrt n))) (values root (- n (* root root)))))',
    ...overSequences(['a'], ''),
  }),
);

/** Code that no program can name. A key such as `map 2` is for a direct call with that many operands. */
export const VARIANTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'map 2': `(lambda (f a) ${MAP_1})`,
    'map 3': `(lambda (f a b) ${MAP_2})`,
    'for-each 2': `(lambda (f a) ${EACH_1})`,
    'for-each 3': `(lambda (f a b) ${EACH_2})`,
    'values 1': '(lambda (only) only)',
    'values 2': `(lambda (a b) (cons ${SEVERAL} (cons a (cons b '()))))`,
    'member 3': searching('l', '(car l)'),
    'assoc 3': searching('(car l)', '(caar l)'),
    ...overSequences(['a'], ' 2'),
    ...overSequences(['a', 'b'], ' 3'),
    // A promise may be forced again while it is being forced, and the first value stands (R5RS §6.4).
    delay: `
      (lambda (compute)
        (let ((known '()))
          (lambda ()
            (when (null? known) (let ((x (compute))) (when (null? known) (set! known (cons x '())))))
            (car known))))`,
  }),
);

/** Given the procedures of its clauses, makes a `case-lambda`. */
export function byCount(clauses: readonly Pick<CoreLambda, 'params' | 'rest'>[]): string {
  const tests = clauses.map(
    ({ params, rest }, i) => `((${rest ? '>=' : '='} count ${params.length}) (apply f${i} all))`,
  );
  return `
    (lambda (${clauses.map((_, i) => `f${i}`).join(' ')})
      (lambda all
        (let ((count (length all)))
          (cond ${tests.join(' ')} (else (error 'case-lambda "no clause takes this many arguments:" count))))))`;
}

const IS_INSTANCE = '(and (record? r) (eq? (car (record-fields r)) type))';

function atField(index: number, use: (pair: string) => string): string {
  const pair = `${'(cdr '.repeat(index + 1)}(record-fields r)${')'.repeat(index + 1)}`;
  return `(if ${IS_INSTANCE} ${use(pair)} (error name "expected a record of type" (car type) 'but 'got r))`;
}

/**
 * The procedures of a record type, in which `type` is the type and `name` the procedure's own name. Each field is in a pair
 * that a call of its own makes, so an analysis keeps the fields apart.
 */
export const RECORD_PROCEDURES = {
  make(count: number, given: readonly number[]): string {
    const fields = Array.from({ length: count }, (_, i) => `(cons ${given.includes(i) ? `x${i}` : '(void)'} `);
    return `(lambda (${given.map((i) => `x${i}`).join(' ')}) (record (cons type ${fields.join('')}'()${')'.repeat(count)})))`;
  },
  test: `(lambda (r) ${IS_INSTANCE})`,
  get: (index: number): string => `(lambda (r) ${atField(index, (pair) => `(car ${pair})`)})`,
  set: (index: number): string => `(lambda (r x) ${atField(index, (pair) => `(set-car! ${pair} x)`)})`,
};

/** The variable that lists the `dynamic-wind`s in force, innermost first. Only this library sees it. */
export const WINDS = 'winds';

const REWIND = `
  (let travel ((to here))
    (cond ((eq? winds to))
          ((> (length to) (length winds)) (travel (cdr to)) ((caar to)) (set! winds to))
          (else (let ((after (cdar winds))) (set! winds (cdr winds)) (after) (travel to)))))`;

/** `call/cc` for a program that uses `dynamic-wind`, `call-with-values` or both. */
export function fullCallCc(winds: boolean, values: boolean): string {
  const [params, result] = values ? ['all', '(apply values all)'] : ['(value)', 'value'];
  return `
    (lambda (receiver)
      (call-with-current-continuation
        (lambda (k)
          (let (${winds ? '(here winds)' : ''})
            (receiver (lambda ${params} ${winds ? REWIND : ''} (k ${result})))))))`;
}
