// The concrete syntax of IMP. Each action returns a tree of imp.sos, and stepcheck adds its span.
{{
  const leftToRight = ($, first, rest) => rest.reduce((left, right) => ({ $, left, right }), first);
}}

Program = _ @Sequence _

// A repetition, not a recursion, so that a program may be of any length.
Sequence
  = all:Statement|1.., _ ";" _| (_ ";")? { return all.reduceRight((second, first) => ({ $: 'Seq', first, second })); }

Statement
  = target:Name _ ":=" _ source:Expression { return { $: 'Assign', target, source }; }
  / IF _ test:Expression _ THEN _ then:Statement otherwise:(_ ELSE _ @Statement)? {
      return { $: 'If', test, then, else: otherwise ?? { $: 'Skip' } };
    }
  / WHILE _ test:Expression _ DO _ body:Statement { return { $: 'While', test, body }; }
  / WRITE _ exp:Expression { return { $: 'Write', exp }; }
  / PRINT _ "(" _ exp:Expression _ ")" { return { $: 'Write', exp }; }
  / SKIP { return { $: 'Skip' }; }
  / "(" _ @Sequence _ ")"

Expression = first:Sum rest:(_ "<" _ @Sum)* { return leftToRight('Less', first, rest); }

Sum = first:Atom rest:(_ "+" _ @Atom)* { return leftToRight('Add', first, rest); }

Atom
  = int:Integer { return { $: 'Num', int }; }
  / string:String { return { $: 'Text', string }; }
  / TRUE { return { $: 'Flag', bool: true }; }
  / FALSE { return { $: 'Flag', bool: false }; }
  / READ { return { $: 'Read' }; }
  / name:Name { return { $: 'Var', name }; }
  / "(" _ @Expression _ ")"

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

Keyword = IF / THEN / ELSE / WHILE / DO / WRITE / SKIP / READ / TRUE / FALSE

IF "`if`" = "if" !NamePart
THEN "`then`" = "then" !NamePart
ELSE "`else`" = "else" !NamePart
WHILE "`while`" = "while" !NamePart
DO "`do`" = "do" !NamePart
WRITE "`write`" = "write" !NamePart
PRINT "`print`" = "print" !NamePart
SKIP "`skip`" = "skip" !NamePart
READ "`read`" = "read" !NamePart
TRUE "`true`" = "true" !NamePart
FALSE "`false`" = "false" !NamePart

_ "white space" = ([ \t\n\f] / "#" [^\n]*)*
