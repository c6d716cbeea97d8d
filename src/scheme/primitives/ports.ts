// Input and output (R7RS §6.13).
import { joinStrings } from '../../core/builtins.js';
import { Char, type Datum, EOF, SchemeError, Str, VOID } from '../data/datum.js';
import { type Io, InputPort, OutputPort, StringPort, openInput, portsOf } from '../run/io.js';
import type { Primitive } from './primitive.js';
import { briefDatum, displayDatum, writeDatum } from '../data/write.js';
import {
  type Parameter,
  ANY,
  CHAR,
  NATURAL,
  RANGE,
  STRING,
  gives,
  givesBoolean,
  kindTest,
  optional,
  parameter,
  primitive,
  subkindTest,
} from './signature.js';
import { substring } from './text.js';

const INPUT = parameter('an input port', 'port', (x) => x instanceof InputPort);
const OUTPUT = parameter('an output port', 'port', (x) => x instanceof OutputPort);
const PORT = parameter('a port', 'port', (x) => x instanceof InputPort || x instanceof OutputPort);
const STRING_PORT = parameter('a port from `open-output-string`', 'port', (x) => x instanceof StringPort);

function opened<Port extends InputPort | OutputPort>(port: Port): Port {
  if (port.closed) throw new SchemeError('the port is closed');
  return port;
}

function input(name: string, take: (port: InputPort) => Datum, abstract: Primitive['abstract']): Primitive {
  return primitive(name, [optional(INPUT)], ([port], io) => take(opened(port ?? portsOf(io).input)), abstract);
}

function put(text: string, port: OutputPort | undefined, io: Io): Datum {
  opened(port ?? portsOf(io).output).write(text);
  return VOID;
}

function output(name: string, what: Parameter<Datum>, print: (datum: Datum) => string): Primitive {
  return primitive(name, [what, optional(OUTPUT)], ([x, port], io) => put(print(x), port, io), gives('void'));
}

function close([port]: readonly [InputPort | OutputPort]): Datum {
  port.closed = true;
  return VOID;
}

/** Up to `most` characters, or those before `end`. */
function readText(port: InputPort, most: number, end?: string): Datum {
  if (most > 0 && port.peekChar() === EOF) return EOF;
  let text = '';
  for (let count = 0; count < most; count++) {
    const char = port.readChar();
    if (!(char instanceof Char) || displayDatum(char) === end) break;
    text = joinStrings(text, displayDatum(char));
  }
  return new Str(end ? text.replace(/\r$/, '') : text);
}

export const PORTS: readonly Primitive[] = [
  subkindTest('input-port?', INPUT),
  subkindTest('output-port?', OUTPUT),
  kindTest('port?', 'port'),
  kindTest('textual-port?', 'port'),
  primitive('input-port-open?', [PORT], ([port]) => INPUT.test(port) && !port.closed, givesBoolean),
  primitive('output-port-open?', [PORT], ([port]) => OUTPUT.test(port) && !port.closed, givesBoolean),
  kindTest('eof-object?', 'eof'),
  primitive('eof-object', [], () => EOF, gives('eof')),
  primitive('current-input-port', [], (_, io) => portsOf(io).input, gives('port')),
  primitive('current-output-port', [], (_, io) => portsOf(io).output, gives('port')),
  primitive('current-error-port', [], (_, io) => portsOf(io).error, gives('port')),
  primitive('open-input-string', [STRING], ([{ text }]) => new InputPort(text), gives('port')),
  primitive('open-output-string', [], () => new StringPort(), gives('port')),
  primitive('get-output-string', [STRING_PORT], ([{ text }]) => new Str(text), gives('string')),
  primitive('open-input-file', [STRING], ([{ text }], io) => openInput(text, io), gives('port')),
  primitive(
    'open-output-file',
    [STRING],
    ([name]) => {
      throw new SchemeError(`a program under analysis may not write files, so ${briefDatum(name)} is left as it is`);
    },
    gives(),
  ),
  primitive('close-input-port', [INPUT], close, gives('void')),
  primitive('close-output-port', [OUTPUT], close, gives('void')),
  primitive('close-port', [PORT], close, gives('void')),
  input('read-line', (port) => readText(port, Infinity, '\n'), gives('string', 'eof')),
  primitive(
    'read-string',
    [NATURAL, optional(INPUT)],
    ([count, port], io) => readText(opened(port ?? portsOf(io).input), Number(count)),
    gives('string', 'eof'),
  ),
  input('read', (port) => port.read(), gives('any', 'eof')),
  input('read-char', (port) => port.readChar(), gives('char', 'eof')),
  input('peek-char', (port) => port.peekChar(), gives('char', 'eof')),
  input('char-ready?', (port) => port.ready, givesBoolean),
  output('write', ANY, writeDatum),
  output('display', ANY, displayDatum),
  output('write-char', CHAR, displayDatum),
  output('write-simple', ANY, writeDatum),
  primitive(
    'write-string',
    [STRING, optional(OUTPUT), ...RANGE],
    ([string, port, start, end], io) => put(substring(string, start, end), port, io),
    gives('void'),
  ),
  primitive('flush-output-port', [optional(OUTPUT)], () => VOID, gives('void')),
  primitive('newline', [optional(OUTPUT)], ([port], io) => put('\n', port, io), gives('void')),
];
