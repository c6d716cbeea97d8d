// Input and output (R5RS §6.6).
import { type Datum, SchemeError, VOID } from '../datum.js';
import { type Io, InputPort, OutputPort, openInput, portsOf } from '../io.js';
import type { Primitive } from '../primitive.js';
import { briefDatum, displayDatum, writeDatum } from '../write.js';
import {
  type Parameter,
  ANY,
  CHAR,
  STRING,
  gives,
  givesBoolean,
  kindTest,
  optional,
  parameter,
  primitive,
  subkindTest,
} from './signature.js';

const INPUT = parameter('an input port', 'port', (x) => x instanceof InputPort);
const OUTPUT = parameter('an output port', 'port', (x) => x instanceof OutputPort);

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

export const PORTS: readonly Primitive[] = [
  subkindTest('input-port?', INPUT),
  subkindTest('output-port?', OUTPUT),
  kindTest('eof-object?', 'eof'),
  primitive('current-input-port', [], (_, io) => portsOf(io).input, gives('port')),
  primitive('current-output-port', [], (_, io) => portsOf(io).output, gives('port')),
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
  input('read', (port) => port.read(), gives('any', 'eof')),
  input('read-char', (port) => port.readChar(), gives('char', 'eof')),
  input('peek-char', (port) => port.peekChar(), gives('char', 'eof')),
  input('char-ready?', (port) => port.ready, givesBoolean),
  output('write', ANY, writeDatum),
  output('display', ANY, displayDatum),
  output('write-char', CHAR, displayDatum),
  primitive('newline', [optional(OUTPUT)], ([port], io) => put('\n', port, io), gives('void')),
];
