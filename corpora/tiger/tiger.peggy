// The concrete syntax of Tiger. Each action returns a tree of tiger.sos, and stepcheck adds its span.
// Types are read and dropped. No expression is read twice, so nesting costs no backtracking.
{{
  const OWN = { '|': 'Or', '&': 'And', '/': 'Divide' };
  const OPERATORS = {
    '+': 'Plus', '-': 'Minus', '*': 'Times',
    '=': 'Equal', '<>': 'Unequal', '<': 'Less', '<=': 'LessEq', '>': 'Greater', '>=': 'GreaterEq',
  };
  const ESCAPES = { n: '\n', t: '\t', '"': '"', '\\': '\\' };

  const binary = (left, [sign, right]) =>
    OWN[sign] ? { $: OWN[sign], left, right } : { $: 'Binary', operator: { $: OPERATORS[sign] }, left, right };
  const number = (int) => ({ $: 'Num', int: BigInt.asIntN(32, int) });
  const between = ({ line, column }, { endLine, endColumn }) => ({ line, column, endLine, endColumn });
  const sequence = (exps) =>
    exps.length === 0 ? { $: 'Unit' } : exps.reduceRight((second, first) => ({ $: 'Seq', first, second }));

  /** A read of a place, or an assignment to it if there is a `source`. */
  function access({ name, $span }, selectors, source) {
    if (selectors.length === 0) return source ? { $: 'Assign', target: { $: 'Named', name, $span }, source } : { $: 'Var', name };
    const select = (base, { field, index }, [dot, sub]) =>
      index ? { $: sub, array: base, index } : { $: dot, record: base, field };
    const base = selectors.slice(0, -1).reduce(
      (place, selector) => ({ ...select(place, selector, ['Dot', 'Sub']), $span: between($span, selector.at) }),
      { $: 'Root', name, $span },
    );
    const last = selectors.at(-1);
    return source ? { ...select(base, last, ['SetField', 'SetSlot']), source } : select(base, last, ['GetField', 'GetSlot']);
  }

  /** Each declaration holds the rest of its `let`. One that declares only types, or nothing, is an empty group. */
  function nest(declarations, body, whole) {
    const [first = { $: 'LetFunctions', group: [] }, ...rest] = declarations.filter((declaration) => declaration !== null);
    const inner = rest.reduceRight((body, outer) => ({ ...outer, body, $span: between(outer.$span, whole) }), body);
    return { ...first, body: inner, $span: whole };
  }
}}

Program = _ @Main _
Main = body:Exp { return { $: 'Main', body }; }

Exp = first:Conjunction rest:(_ @OR _ @Conjunction)* { return rest.reduce(binary, first); }
Conjunction = first:Comparison rest:(_ @AND _ @Comparison)* { return rest.reduce(binary, first); }
Comparison = first:Sum rest:(_ @RELATION _ @Sum (_ Chained)?)? { return rest ? binary(first, rest) : first; }
Chained = RELATION { error('comparisons do not chain; put one of them in parentheses'); }
Sum = first:Product rest:(_ @ADDING _ @Product)* { return rest.reduce(binary, first); }
Product = first:Operand rest:(_ @MULTIPLYING _ @Operand)* { return rest.reduce(binary, first); }

// A form that ends in an Exp reaches as far right as it can. EXPRESSION only names what is expected.
Operand = EXPRESSION @(Literal / Negation / Named / Parentheses / If / While / For / Let)
EXPRESSION "an expression" = &([-0-9"(_] / Name / NIL / BREAK / IF / WHILE / FOR / LET)

Literal
  = int:Integer { return number(int); }
  / string:String { return { $: 'Text', string }; }
  / NIL { return { $: 'Nil' }; }
  / BREAK { return { $: 'Break' }; }

Negation
  = "-" _ int:Integer { return number(-int); }
  / "-" _ operand:Operand { return { $: 'Negate', operand }; }

Named
  = name:Name _ OPEN _ args:Exp|.., _ "," _| _ ")" { return { $: 'Call', name, args }; }
  / Name _ BRACE _ fields:Field|.., _ "," _| _ "}" { return { $: 'NewRecord', fields }; }
  / root:Root selectors:(_ @Selector)* tail:(
        &{ return selectors.length === 1 && selectors[0].index; } _ OF _ init:Exp { return { init }; }
      / _ BECOMES _ source:Exp { return { source }; }
    )? {
      return tail?.init ? { $: 'NewArray', length: selectors[0].index, init: tail.init } : access(root, selectors, tail?.source);
    }

Root = name:Name { return { name, $span: span() }; }
Field = name:Name _ "=" _ init:Exp { return { $: 'Field', name, init }; }
Selector
  = DOT _ field:Name { return { field, at: span() }; }
  / BRACKET _ index:Exp _ "]" { return { index, at: span() }; }

Parentheses = "(" _ exps:Exps _ ")" { return sequence(exps); }
Exps = Exp|.., _ ";" _|

If = IF _ test:Exp _ THEN _ then:Exp otherwise:(_ ELSE _ @Exp)? {
  return otherwise ? { $: 'If', test, then, else: otherwise } : { $: 'IfThen', test, then };
}
While = WHILE _ test:Exp _ DO _ body:Exp { return { $: 'While', test, body }; }
For = FOR _ name:Name _ ":=" _ low:Exp _ TO _ high:Exp _ DO _ body:Exp { return { $: 'For', name, low, high, body }; }
Let = LET _ declarations:(@Declaration _)* IN _ exps:Exps _ END { return nest(declarations, sequence(exps), span()); }

Declaration
  = VAR _ name:Name _ Annotation? ":=" _ init:Exp { return { $: 'LetVar', name, init, $span: span() }; }
  / group:Function|1.., _| { return { $: 'LetFunctions', group, $span: span() }; }
  / TYPE _ Name _ "=" _ (TypeName / "{" _ Fields _ "}" / ARRAY _ OF _ TypeName) { return null; }

Function = FUNCTION _ name:Name _ "(" _ params:Fields _ ")" _ Annotation? "=" _ body:Exp {
  return { $: 'Function', name, params, body };
}
Fields = (@Name _ ":" _ TypeName)|.., _ "," _|
Annotation = !":=" ":" _ TypeName _

Integer "a number" = digits:$[0-9]+ { return BigInt(digits); }

String "a string"
  = '"' parts:($[^"\\\r\n]+ / Escape)* closed:'"'? {
      if (!closed) error('this string has no closing `"` on its line');
      return parts.join('');
    }

Escape
  = "\\" letter:[nt"\\] { return ESCAPES[letter]; }
  / "\\" digits:$[0-9]|3| {
      if (Number(digits) > 255) error('a character code is at most 255');
      return String.fromCharCode(Number(digits));
    }
  / "\\^" letter:[?-_] { return String.fromCharCode(letter.charCodeAt(0) ^ 64); }
  / "\\" Space+ "\\" { return ''; }
  / "\\" [^\r\n]? { error('unknown escape; a string may hold \\n, \\t, \\", \\\\, \\ddd, \\^c, or white space between two backslashes'); }

Name "a name"
  = !Keyword @$(([a-zA-Z] / OtherLetter) NamePart*)
  / "_" NamePart* { error('a name must start with a letter'); }
TypeName "a type's name" = Name
NamePart = [a-zA-Z0-9_] / OtherLetter
OtherLetter = letter:$([\uD800-\uDBFF] . / [\u00AA-\uFFFF]) &{ return /[\p{L}\p{M}]/u.test(letter); }

Keyword = ARRAY / BREAK / DO / ELSE / END / FOR / FUNCTION / IF / IN / LET / NIL / OF / THEN / TO / TYPE / VAR / WHILE

ARRAY "`array`" = "array" !NamePart
BREAK "`break`" = "break" !NamePart
DO "`do`" = "do" !NamePart
ELSE "`else`" = "else" !NamePart
END "`end`" = "end" !NamePart
FOR "`for`" = "for" !NamePart
FUNCTION "`function`" = "function" !NamePart
IF "`if`" = "if" !NamePart
IN "`in`" = "in" !NamePart
LET "`let`" = "let" !NamePart
NIL "`nil`" = "nil" !NamePart
OF "`of`" = "of" !NamePart
THEN "`then`" = "then" !NamePart
TO "`to`" = "to" !NamePart
TYPE "`type`" = "type" !NamePart
VAR "`var`" = "var" !NamePart
WHILE "`while`" = "while" !NamePart

// Whatever may continue an expression has one name, which keeps messages short.
OR "an operator" = "|"
AND "an operator" = "&"
RELATION "an operator" = "<>" / "<=" / ">=" / "<" / ">" / "="
ADDING "an operator" = "+" / "-"
MULTIPLYING "an operator" = "*" / "/"
BECOMES "an operator" = ":="
DOT "an operator" = "."
OPEN "an operator" = "("
BRACKET "an operator" = "["
BRACE "an operator" = "{"

_ "white space" = (Space / Comment)*
Space = [ \t\n\r\f]
Comment = opening:Opening (Comment / !"*/" .)* closed:"*/"? {
  if (!closed) error('this comment has no closing `*/`; comments nest', opening);
}
Opening = "/*" { return location(); }
