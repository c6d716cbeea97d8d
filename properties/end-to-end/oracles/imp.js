// An interpreter for IMP that shares nothing with stepcheck. Usage: node imp.js [--bug] FILE
// With --bug, a negative number is written without its sign.
import { readFileSync } from 'node:fs';
import process from 'node:process';

const buggy = process.argv.includes('--bug');
const tokens = readFileSync(process.argv.at(-1), 'utf8').match(/"(?:[^"\\]|\\.)*"|-?\d+|[\p{L}_][\p{L}\d_']*|:=|\S/gu);
const lines = readFileSync(0, 'utf8').split('\n');
const variables = new Map();

const accept = (token) => tokens[0] === token && tokens.shift();

function before(token, parsed) {
  if (!accept(token)) throw new Error(`expected ${token}`);
  return parsed;
}

// Each parser gives a function that runs what it has read.
function atom() {
  const token = tokens.shift();
  if (token === '(') return before(')', expression());
  if (token === 'read') return () => BigInt(lines.shift());
  if (/^-?\d/.test(token)) return () => BigInt(token);
  if (/^("|true$|false$)/.test(token)) return () => JSON.parse(token);
  return () => variables.get(token);
}

function chain(operator, operand, apply) {
  const operands = [operand()];
  while (accept(operator)) operands.push(operand());
  return () => operands.map((run) => run()).reduce(apply);
}

const sum = () => chain('+', atom, (a, b) => a + b);
const expression = () => chain('<', sum, (a, b) => a < b);
const sequence = () => chain(';', statement, () => {});

function statement() {
  if (accept('skip')) return () => {};
  if (accept('(')) return before(')', sequence());
  if (accept('write')) {
    const value = expression();
    return () => process.stdout.write(String(value()).replace(/^-(?=\d+$)/, buggy ? '' : '-'));
  }
  if (accept('if')) {
    const [test, yes, no] = [before('then', expression()), statement(), accept('else') ? statement() : () => {}];
    return () => (test() ? yes() : no());
  }
  if (accept('while')) {
    const [test, body] = [before('do', expression()), statement()];
    return () => {
      while (test()) body();
    };
  }
  const [name, value] = [before(':=', tokens.shift()), expression()];
  return () => variables.set(name, value());
}

sequence()();
