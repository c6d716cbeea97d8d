// The concrete syntax of MITScript. Each action returns a tree of mitscript.sos, and stepcheck adds its span.
{{
  const OPERATORS = {
    '|': 'Or', '&': 'And', '<': 'Less', '<=': 'LessEq', '>': 'Greater', '>=': 'GreaterEq',
    '-': 'Minus', '*': 'Times', '/': 'Over',
  };
  const ESCAPES = { n: '\n', t: '\t', '"': '"', '\\': '\\' };

  const from = ({ line, column }, { endLine, endColumn }) => ({ line, column, endLine, endColumn });

  /** Each operand comes with its span, which unlike that of its tree takes in parentheses. */
  const leftToRight = (first, rest) =>
    rest.reduce((left, [sign, { tree: right, at }]) => {
      const operands = { left, right, $span: from(first.at, at) };
      if (sign === '+' || sign === '==') return { $: sign === '+' ? 'Add' : 'Equal', ...operands };
      return { $: 'Binary', operator: { $: OPERATORS[sign] }, ...operands };
    }, first.tree);
  const chain = (first, rest) => ({ tree: leftToRight(first, rest), at: from(first.at, (rest.at(-1)?.[1] ?? first).at) });

  const valueAt = (place) => ({ ...place, $: place.$ === 'Named' ? 'Var' : 'Index' });
}}

Program = _ body:Statements _ { return { $: 'Main', body }; }
Statements = stmts:Statement|.., _| { return { $: 'Body', stmts }; }
Block = "{" _ @Statement|.., _| _ "}"
Body = stmts:Block { return { $: 'Body', stmts }; }

Statement
  = IF _ test:Test _ then:Block otherwise:(_ ELSE _ @Else)? { return { $: 'If', test, then, else: otherwise ?? [] }; }
  / WHILE _ test:Test _ body:Block { return { $: 'While', test, body }; }
  / @Simple _ ";"

Else = Block / &IF word:$"if" { error('there is no `else if`; write `else { if … }`'); }
Test = "(" _ @Expression _ ")"

Simple
  = GLOBAL _ name:Name { return { $: 'Global', name }; }
  / RETURN _ exp:Expression { return { $: 'Return', exp }; }
  / place:Place _ action:(args:Arguments { return { args }; } / "=" !"=" _ source:Expression { return { source }; }) {
      if (action.args) return { $: 'Do', callee: place, ...action };
      if (place.$ === 'Named') return { $: 'Assign', target: place.name, ...action };
      return { $: 'Store', record: place.record, key: place.key, ...action };
    }

Expression
  = FUN _ "(" _ params:Name|.., _ "," _| _ ")" _ body:Body { return { $: 'Fun', params, body }; }
  / "{" _ fields:(@Field _ ";" _)* "}" { return { $: 'Record', fields }; }
  / or:Or { return or.tree; }

Field = name:Name _ ":" _ content:Expression { return { $: 'Field', name, content }; }

Or = first:And rest:(_ @OrSign _ @And)* { return chain(first, rest); }
And = first:Not rest:(_ @AndSign _ @Not)* { return chain(first, rest); }
Not
  = "!" _ operand:Not { return { tree: { $: 'Not', exp: operand.tree, $span: span() }, at: span() }; }
  / Comparison
Comparison = first:Sum rest:(_ @ComparisonSign _ @Sum)* { return chain(first, rest); }
Sum = first:Product rest:(_ @SumSign _ @Product)* { return chain(first, rest); }
Product = first:Negation rest:(_ @ProductSign _ @Negation)* { return chain(first, rest); }
Negation
  = "-" _ operand:Negation { return { tree: { $: 'Negate', exp: operand.tree, $span: span() }, at: span() }; }
  / tree:Atom { return { tree, at: span() }; }

OrSign "an operator" = "||" { error('there is no `||`; write `|`'); } / "|"
AndSign "an operator" = "&&" { error('there is no `&&`; write `&`'); } / "&"
ComparisonSign "an operator" = "<=" / ">=" / "==" / "<" / ">" / "!=" { error('there is no `!=`; write `!(a == b)`'); }
SumSign "an operator" = [+-]
ProductSign "an operator" = [*/]

Atom
  = int:Integer { return { $: 'Num', int }; }
  / string:String { return { $: 'Text', string }; }
  / TRUE { return { $: 'Flag', bool: true }; }
  / FALSE { return { $: 'Flag', bool: false }; }
  / NONE { return { $: 'None' }; }
  / place:Place args:(_ @Arguments)? { return args ? { $: 'Call', callee: place, args } : valueAt(place); }
  / Test

Arguments = "(" _ @Expression|.., _ "," _| _ ")"

Place = root:Root selectors:(_ @Selector)* {
  return selectors.reduce((record, { key, at }) => ({ $: 'Part', record, key, $span: from(root.$span, at) }), root);
}
Root = name:Name { return { $: 'Named', name, $span: span() }; }
Selector = key:("." _ @FieldName / "[" _ @Expression _ "]") { return { key, at: span() }; }
FieldName = name:Name { return { $: 'Text', string: name.normalize() }; }

Integer "a number" = [0-9]+ { return BigInt.asIntN(32, BigInt(text())); }

String "a string"
  = '"' characters:Character* closed:'"'? {
      if (!closed) error('this string has no closing `"` on its line');
      return characters.join('');
    }
Character
  = "\\" letter:[^\r\n] { return ESCAPES[letter] ?? error('a string has only the escapes \\n, \\t, \\" and \\\\'); }
  / !["\\] @[ -~]
  / [^"\\\r\n] { error('a string holds only printable ASCII characters'); }

Name "a name" = !Keyword @$(([a-zA-Z_] / OtherLetter) NamePart*)
NamePart = [a-zA-Z0-9_] / OtherLetter
OtherLetter = letter:$([\uD800-\uDBFF] . / [\u00AA-\uFFFF]) &{ return /[\p{L}\p{M}]/u.test(letter); }

Keyword = GLOBAL / IF / ELSE / WHILE / RETURN / FUN / TRUE / FALSE / NONE

GLOBAL "`global`" = "global" !NamePart
IF "`if`" = "if" !NamePart
ELSE "`else`" = "else" !NamePart
WHILE "`while`" = "while" !NamePart
RETURN "`return`" = "return" !NamePart
FUN "`fun`" = "fun" !NamePart
TRUE "`true`" = "true" !NamePart
FALSE "`false`" = "false" !NamePart
NONE "`None`" = "None" !NamePart

_ "white space" = ([ \t\n\r\f] / "//" [^\n]*)*
