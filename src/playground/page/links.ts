// A draft as the fragment of a link, and in the browser's storage.
import type { Draft } from '../messages.js';

/** A short link must not unpack into more than the page can hold. */
const MOST_BYTES = 1_000_000;

/** Only the two texts are taken, whatever else there is. */
function draftIn(json: string): Draft {
  const { semantics, program } = JSON.parse(json) as Partial<Record<keyof Draft, unknown>>;
  if (typeof semantics !== 'string' || typeof program !== 'string') throw new Error('it is not a draft');
  return { semantics, program };
}

async function through(bytes: Uint8Array<ArrayBuffer>, stream: GenericTransformStream): Promise<number[]> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(stream).getReader();
  const all: number[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if (all.length + next.value.length > MOST_BYTES) throw new Error('it is too long');
    for (const byte of next.value) all.push(byte);
  }
  return all;
}

export async function fragmentOf(draft: Draft): Promise<string> {
  const bytes = await through(new TextEncoder().encode(JSON.stringify(draft)), new CompressionStream('deflate'));
  return btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

/** Throws if the fragment is damaged. */
export async function draftOf(fragment: string): Promise<Draft> {
  const bytes = Uint8Array.from(atob(fragment.replaceAll('-', '+').replaceAll('_', '/')), (each) => each.charCodeAt(0));
  return draftIn(new TextDecoder().decode(Uint8Array.from(await through(bytes, new DecompressionStream('deflate')))));
}

/** Several playgrounds may share a host. */
const keyOf = (name: string): string => `stepcheck ${location.pathname} ${name}`;

/** Answers false where the browser keeps nothing. */
export function keep(name: string, text: string | undefined): boolean {
  try {
    if (text === undefined) localStorage.removeItem(keyOf(name));
    else localStorage.setItem(keyOf(name), text);
    return true;
  } catch {
    return false;
  }
}

export function kept(name: string): string | undefined {
  try {
    return localStorage.getItem(keyOf(name)) ?? undefined;
  } catch {
    return undefined;
  }
}

export function keptDraft(name: string): Draft | undefined {
  try {
    return draftIn(kept(name) ?? '');
  } catch {
    return undefined;
  }
}
