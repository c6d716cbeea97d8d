// The names that other Schemes know and this one does not.

function refused(names: string, why: string): [string, string][] {
  return names.split(/\s+/).map((name) => [name, `\`${name}\` is not supported${why}`]);
}

/** Why a name that other Schemes know is not known here. */
export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ...refused(
    'define-syntax let-syntax letrec-syntax syntax-rules syntax-case define-syntax-rule define-macro defmacro syntax-error',
    ': programs may not define macros',
  ),
  ...refused(
    'eval scheme-report-environment null-environment interaction-environment environment',
    ': all code must be in the text of the program',
  ),
  ...refused('load include include-ci require provide module library define-library', ': a program is one file'),
  ...refused('with-input-from-file with-output-to-file transcript-on transcript-off', ''),
  ...refused(
    'guard with-exception-handler raise-continuable error-object? error-object-message error-object-irritants read-error? file-error?',
    ': an error ends the run, and cannot be caught',
  ),
  ...refused(
    `bytevector bytevector? make-bytevector bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector-copy
     bytevector-copy! bytevector-append utf8->string string->utf8 open-input-bytevector open-output-bytevector
     get-output-bytevector open-binary-input-file open-binary-output-file binary-port? read-u8 peek-u8 u8-ready?
     write-u8 read-bytevector read-bytevector! write-bytevector`,
    ': there are no bytevectors or binary ports',
  ),
  ...refused(
    'exit emergency-exit command-line get-environment-variable get-environment-variables file-exists? delete-file',
    ': a program has only its input, its output and the files that it reads',
  ),
  ...refused(
    'parameterize make-parameter cond-expand features delay-force make-promise promise? write-shared digit-value',
    '',
  ),
  ...refused('define-struct struct fluid-let match receive', ': it is not in R5RS or R7RS'),
]);
