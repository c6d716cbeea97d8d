// Users' names as TypeScript.

const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return static super
  switch this throw true try typeof undefined var void while with yield`.split(/\s+/);

export function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_][\p{ID_Continue}]*$/u.test(name);

export function propertyName(name: string): string {
  return isIdentifier(name) ? name : quoted(name);
}

export function member(owner: string, name: string): string {
  return isIdentifier(name) ? `${owner}.${name}` : `${owner}[${quoted(name)}]`;
}

/** Hands out identifiers that are all different, and none of those that are `taken`. */
export class Names {
  private readonly taken: Set<string>;

  constructor(taken: readonly string[]) {
    this.taken = new Set([...RESERVED, ...taken]);
  }

  fresh(wanted: string): string {
    const stem = wanted.replace(/^\P{ID_Start}|\P{ID_Continue}/gu, '_');
    let name = RESERVED.includes(stem) ? `${stem}_` : stem;
    for (let n = 2; this.taken.has(name); n++) name = `${stem}${n}`;
    this.taken.add(name);
    return name;
  }
}
