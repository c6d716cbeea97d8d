// The C-like concrete syntax of jumps. Each action returns a tree of jumps.sos, and stepcheck adds its span.
{{
  const OPERATORS = { '||': 'Or', '&&': 'And', '==': 'Equal', '<': 'Less', '+': 'Add' };
  const leftToRight = (first, rest) => rest.reduce((left, [sign, right]) => ({ $: OPERATORS[sign], left, right }), first);
  const empty = () => ({ $: 'Block', stmts: [] });
}}

// Several statements, or none, are a block without its braces.
Program = _ @Statements _
Statements = stmts:Statement|.., _| { return stmts.length === 1 ? stmts[0] : { $: 'Block', stmts }; }

Statement
  = Block
  / ";" { return empty(); }
  / IF _ test:Test _ then:Statement otherwise:(_ ELSE _ @Statement)? {
      return { $: 'If', test, then, else: otherwise ?? empty() };
    }
  / WHILE _ test:Test _ body:Statement { return { $: 'While', test, body }; }
  / FOR _ "(" _ init:Clause? _ ";" _ test:Expression _ ";" _ update:Clause? _ ")" _ body:Statement {
      return { $: 'For', init: init ?? empty(), test, update: update ?? empty(), body };
    }
  / TRY _ body:Body caught:(_ @Catch)? cleanup:(_ FINALLY _ @Body)? {
      if (!caught && !cleanup) error('this `try` needs a `catch` or a `finally`');
      const guarded = caught ? { $: 'TryCatch', body, caught: caught.name, handler: caught.handler } : body;
      return cleanup ? { $: 'TryFinally', body: guarded, cleanup } : guarded;
    }
  / @Simple _ ";"

Simple
  = PRINT _ exp:Test { return { $: 'Print', exp }; }
  / BREAK { return { $: 'Break' }; }
  / CONTINUE { return { $: 'Continue' }; }
  / RETURN _ exp:Expression { return { $: 'Return', exp }; }
  / THROW _ exp:Expression { return { $: 'Throw', exp }; }
  / target:Name _ "=" _ source:Expression { return { $: 'Assign', target, source }; }

Block = "{" _ stmts:Statement|.., _| _ "}" { return { $: 'Block', stmts }; }

// These braces are required, so around one statement they make no block.
Body = "{" _ @Statements _ "}"
Clause = Simple / Body
Catch = CATCH _ "(" _ name:Name _ ")" _ handler:Body { return { name, handler }; }
Test = "(" _ @Expression _ ")"

Expression = first:Conjunction rest:(_ @"||" _ @Conjunction)* { return leftToRight(first, rest); }
Conjunction = first:Equality rest:(_ @"&&" _ @Equality)* { return leftToRight(first, rest); }
Equality = first:Comparison rest:(_ @"==" _ @Comparison)* { return leftToRight(first, rest); }
Comparison = first:Sum rest:(_ @"<" _ @Sum)* { return leftToRight(first, rest); }
Sum = first:Atom rest:(_ @"+" _ @Atom)* { return leftToRight(first, rest); }

Atom
  = "!" _ exp:Atom { return { $: 'Not', exp }; }
  / int:Integer { return { $: 'Num', int }; }
  / string:String { return { $: 'Text', string }; }
  / TRUE { return { $: 'Flag', bool: true }; }
  / FALSE { return { $: 'Flag', bool: false }; }
  / name:Name { return { $: 'Var', name }; }
  / Test

Integer "a number" = "-"? [0-9]+ !Letter { return BigInt(text()); }

String "a string"
  = '"' ([^"\\\n] / "\\" [^\n])* closed:'"'? {
      if (!closed) error('this string has no closing `"` on its line');
      try {
        return JSON.parse(text().replaceAll('\t', '\\t'));
      } catch {
        error('this string has a bad escape or a control character; strings are written as in JSON');
      }
    }

Name "a name" = !Keyword @$(Letter NamePart*)
NamePart = Letter / [0-9']
Letter = [a-zA-Z_] / OtherLetter
OtherLetter = letter:$([\uD800-\uDBFF] . / [\u00AA-\uFFFF]) &{ return /[\p{L}\p{M}]/u.test(letter); }

Keyword = IF / ELSE / WHILE / FOR / BREAK / CONTINUE / RETURN / THROW / TRY / CATCH / FINALLY / PRINT / TRUE / FALSE

IF "`if`" = "if" !NamePart
ELSE "`else`" = "else" !NamePart
WHILE "`while`" = "while" !NamePart
FOR "`for`" = "for" !NamePart
BREAK "`break`" = "break" !NamePart
CONTINUE "`continue`" = "continue" !NamePart
RETURN "`return`" = "return" !NamePart
THROW "`throw`" = "throw" !NamePart
TRY "`try`" = "try" !NamePart
CATCH "`catch`" = "catch" !NamePart
FINALLY "`finally`" = "finally" !NamePart
PRINT "`print`" = "print" !NamePart
TRUE "`true`" = "true" !NamePart
FALSE "`false`" = "false" !NamePart

_ "white space" = ([ \t\n\f] / "//" [^\n]* / "/*" (!"*/" .)* "*/")*
