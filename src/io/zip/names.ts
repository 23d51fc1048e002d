import { viewOf } from '../bytes';
import { crc32 } from '../codecs/crc';

/**
 * The upper half of code page 850, in which Windows writes names in western Europe. Its accented letters include those
 * of page 437, which the zip standard names.
 */
const DOS_LETTERS =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
  '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0';
/** A version byte, and the checksum of the name that the field stands for. */
const UNICODE_NAME_AT = 5;

const utf8 = new TextDecoder();

/** `unicode` is Info-ZIP's extra field for it, or empty. The flag for UTF-8 is no guide, since macOS leaves it off. */
export function memberName(name: Uint8Array, unicode: Uint8Array): string {
  if (unicode.length > UNICODE_NAME_AT && viewOf(unicode).getUint32(1, true) === crc32(name))
    return utf8.decode(unicode.subarray(UNICODE_NAME_AT));
  const text = utf8.decode(name);
  if (!text.includes('\ufffd')) return text;
  return Array.from(name, (byte) => (byte < 128 ? String.fromCharCode(byte) : DOS_LETTERS[byte - 128])).join('');
}
