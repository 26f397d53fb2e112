// The records of an Excel 97–2003 workbook's stream ([MS-XLS], 2.1.4), and the values in them.

const CONTINUE = 0x3c;

/** A record, with the ones that continue it. */
export class BiffRecord {
  readonly type: number;
  readonly #pieces: DataView[] = [];
  #piece = 0;
  #at = 0;
  /** Where the next record starts. */
  readonly end: number;

  constructor(stream: DataView, start: number) {
    this.type = stream.getUint16(start, true);
    let at = start;
    do {
      const length = stream.getUint16(at + 2, true);
      this.#pieces.push(new DataView(stream.buffer, stream.byteOffset + at + 4, length));
      at += 4 + length;
    } while (at + 4 <= stream.byteLength && stream.getUint16(at, true) === CONTINUE);
    this.end = at;
  }

  get #view(): DataView {
    const view = this.#pieces[this.#piece];
    if (!view) throw new RangeError("a record ends early");
    return view;
  }

  /** The bytes that are left before the next piece. */
  get left(): number {
    return this.#view.byteLength - this.#at;
  }

  get exhausted(): boolean {
    return this.left === 0 && this.#piece === this.#pieces.length - 1;
  }

  /** An unsigned number of so many bytes. */
  whole(bytes: number): number {
    let value = 0;
    for (let i = 0; i < bytes; i++) {
      while (this.left === 0) [this.#piece, this.#at] = [this.#piece + 1, 0];
      value += this.#view.getUint8(this.#at++) * 256 ** i;
    }
    return value;
  }

  skip(bytes: number): void {
    for (let i = 0; i < bytes; i++) this.whole(1);
  }

  /** The next eight bytes. */
  eight(): DataView {
    return new DataView(Uint8Array.from({ length: 8 }, () => this.whole(1)).buffer);
  }

  /** A number packed into four bytes: a whole one or the top of a double, perhaps in hundredths. */
  packed(): number {
    const bits = this.whole(4) | 0;
    const double = new DataView(new ArrayBuffer(8));
    double.setInt32(0, bits & ~3);
    return (bits & 2 ? bits >> 2 : double.getFloat64(0)) / (bits & 1 ? 100 : 1);
  }

  /** A text whose length takes so many bytes. In each new piece it says again whether its letters take two. */
  text(lengthBytes: number): string {
    const length = this.whole(lengthBytes);
    let flags = this.whole(1);
    const trailing = (flags & 8 ? 4 * this.whole(2) : 0) + (flags & 4 ? this.whole(4) : 0);
    let text = "";
    while (text.length < length) {
      if (this.left === 0) flags = this.whole(1);
      text += String.fromCharCode(this.whole(flags & 1 ? 2 : 1));
    }
    this.skip(trailing);
    return text;
  }
}

const END_OF_PART = 0x0a;
export const START_OF_PART = 0x809;

/** The records of the part that starts there, without those of the charts inside it. */
export function* recordsOf(stream: DataView, start: number): Generator<BiffRecord> {
  let [at, depth] = [start, 0];
  do {
    const record = new BiffRecord(stream, at);
    depth += Number(record.type === START_OF_PART) - Number(record.type === END_OF_PART);
    if (depth === 1) yield record;
    at = record.end;
  } while (depth > 0);
}
