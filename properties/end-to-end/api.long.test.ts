// Pins what users' code may depend on. A line of stored/api.txt may be added, but once released never changed or removed.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { main } from '../../src/cli/main.js';
import { ROOT } from '../support/corpora.js';

const ENTRIES = { stepcheck: 'src/index.ts', 'stepcheck/vitest': 'src/vitest.ts' };
const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;

/** A line for each export, and for each member of an exported type. */
function typeLines() {
  const files = Object.values(ENTRIES).map((file) => join(ROOT, file));
  const program = ts.createProgram(files, { strict: true, module: ts.ModuleKind.NodeNext, types: ['node'] });
  const checker = program.getTypeChecker();
  const show = (type, flags = 0) => checker.typeToString(type, undefined, FORMAT | flags);
  const isOwn = ({ name, declarations = [] }) =>
    !name.startsWith('__@') && declarations.some((at) => !at.getSourceFile().fileName.includes('node_modules'));
  const linesOf = (alias) => {
    const { name } = alias;
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    if (!(symbol.flags & ts.SymbolFlags.Type)) return [`${name}: ${show(checker.getTypeOfSymbol(symbol))}`];
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (!type.isClassOrInterface()) return [`type ${name} = ${show(type, ts.TypeFormatFlags.InTypeAlias)}`];
    const members = type.getProperties().filter(isOwn);
    return [
      `type ${name}`,
      ...members.map((member) => `${name}.${member.name}: ${show(checker.getTypeOfSymbol(member))}`),
    ];
  };
  return Object.keys(ENTRIES).flatMap((entry, i) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[i])));
    return [`# ${entry}`, ...exported.sort((a, b) => (a.name < b.name ? -1 : 1)).flatMap(linesOf), ''];
  });
}

async function help(...command) {
  let text = '';
  await main([...command, '--help'], { out: (more) => (text += more), err: () => {}, read: () => undefined });
  return text;
}

async function commandLines() {
  const commands = (await help()).split('Commands:')[1].match(/(?<=^ {2})[a-z]+/gm);
  const lines = ['# the command'];
  for (const command of commands.filter((name) => name !== 'help').sort())
    lines.push(
      command,
      ...((await help(command)).match(/(?<=^ {2})--[a-z-]+/gm) ?? []).sort().map((flag) => `${command} ${flag}`),
    );
  return lines;
}

test('the exports, their types, the commands and their flags are as released', async () => {
  const lines = [...typeLines(), ...(await commandLines())];
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('stored/api.txt');
});
