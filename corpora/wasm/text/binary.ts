// The binary format, which the library wasmparser turns into text.
import { BinaryReader, BinaryReaderState, type IOperatorInformation, OperatorCode } from 'wasmparser';
import { WasmDisassembler } from 'wasmparser/dist/cjs/WasmDis.js';
import { literalOf } from '../numerics.js';

/** The library reads a float as a JavaScript number, which does not keep the bits of every NaN. This one gives it text. */
class ExactReader extends BinaryReader {
  override read(): boolean {
    const hasRead = super.read();
    const inCode = [BinaryReaderState.CODE_OPERATOR, BinaryReaderState.INIT_EXPRESSION_OPERATOR].includes(this.state);
    const operator = hasRead && inCode ? (this.result as IOperatorInformation) : undefined;
    const width = operator?.code === OperatorCode.f32_const ? 32 : operator?.code === OperatorCode.f64_const ? 64 : 0;
    if (width > 0) {
      const view = new DataView(this.data.buffer, this.data.byteOffset + this.position - width / 8);
      const text = literalOf(`F${width}`, width === 32 ? BigInt(view.getInt32(0, true)) : view.getBigInt64(0, true));
      Object.assign(operator as object, { literal: { valueOf: () => 1, toString: () => text } });
    }
    return hasRead;
  }
}

/** Throws if the bytes are not a module. */
export function disassembled(bytes: Uint8Array): string {
  const [reader, disassembler] = [new ExactReader(), new WasmDisassembler()];
  reader.setData(bytes.slice().buffer, 0, bytes.length);
  disassembler.skipTypes = false;
  const text = disassembler.disassemble(reader);
  if (!text) throw new Error('it ends too soon');
  return text;
}
