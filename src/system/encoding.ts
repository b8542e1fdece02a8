import { isUtf8 } from 'node:buffer';
import { SourceError } from '../model/errors';

/**
 * `bytes` stands for every legacy code page: read as Latin-1, each byte is one character and comes
 * back as it was, and the ASCII that we look at and write is the same in all of them.
 */
type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'bytes' | 'bytes-after-bom';

export interface Decoded {
  /** With its byte-order mark, if it has one. */
  text: string;
  encoding: Encoding;
}

const UTF8_BOM = Buffer.from('\ufeff');

function detect(bytes: Buffer): Encoding {
  const [first, second, third, fourth] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && fourth === 0))
    return 'utf16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0))
    return 'utf16be';
  if (isUtf8(bytes)) return 'utf8';
  return bytes.subarray(0, 3).equals(UTF8_BOM) ? 'bytes-after-bom' : 'bytes';
}

export function decode(path: string, bytes: Buffer): Decoded {
  if (bytes.length >= 4 && [0xfffe0000, 0x0000feff].includes(bytes.readUInt32BE())) {
    throw new SourceError(path, 'is saved as UTF-32, which cannot be read; save it as UTF-8');
  }
  const encoding = detect(bytes);
  if (encoding.startsWith('utf16') && bytes.length % 2) {
    throw new SourceError(path, 'looks like UTF-16, but ends in half a character');
  }
  switch (encoding) {
    case 'utf16be':
      return { encoding, text: Buffer.from(bytes).swap16().toString('utf16le') };
    case 'bytes':
      return { encoding, text: bytes.toString('latin1') };
    case 'bytes-after-bom':
      return { encoding, text: `\ufeff${bytes.toString('latin1', 3)}` };
    default:
      return { encoding, text: bytes.toString(encoding) };
  }
}

export function encode(path: string, text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'utf16be':
      return Buffer.from(text, 'utf16le').swap16();
    case 'bytes-after-bom':
      return Buffer.concat([UTF8_BOM, encode(path, text.slice(1), 'bytes')]);
    case 'bytes':
      if (/[\u0100-\uffff]/.test(text))
        throw new SourceError(
          path,
          'is not UTF-8, and the new code has a character that it cannot hold',
        );
      return Buffer.from(text, 'latin1');
    default:
      return Buffer.from(text, encoding);
  }
}
