import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { joinWords } from '../check/words.js';
import type { Language } from '../core/language.js';
import { filesOf } from './parts.js';
import { limitFlags } from '../term/limits.js';

const HASH_LENGTH = 16;

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  } catch {
    return '';
  }
}

/** What the shards of one check must agree on, beyond their cases. It is the same in any folder and on any machine. */
export function shardIdentity(language: Language, oracle?: readonly string[]): Record<string, string> {
  const { source } = language;
  // One shard may save a counterexample before the next begins.
  const others = filesOf(language).filter(([role]) => !['semantics', 'example', 'saved counterexample'].includes(role));
  const texts = [source.text.replaceAll('\r\n', '\n'), ...others.map(([, file]) => textOf(file)).sort()];
  return {
    file: source.file,
    semantics: createHash('sha256').update(JSON.stringify(texts)).digest('hex').slice(0, HASH_LENGTH),
    flags: joinWords([...limitFlags(), ...(oracle ? ['--oracle', oracle.join(' ')] : [])]),
  };
}
