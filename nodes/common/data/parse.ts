import { exactDecimal } from './decimal';
import type { Json } from './json';

const MAX_DEPTH = 64;

/** Text that gave no JSON. `reason` completes a sentence about it, as in "is empty". */
export class Unreadable {
	constructor(readonly reason: string) {}
}

const EMPTY = new Unreadable('is empty');
const NOT_JSON = new Unreadable('is not valid JSON');
const TOO_DEEP = new Unreadable(`is nested deeper than ${MAX_DEPTH} levels`);

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const ZERO = 0x30;
const NINE = 0x39;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const KEY_END = /\s*:/y;

/** The position of the quote that closes the string opened at `start`. */
function endOfString(text: string, start: number): number {
	for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
		let before = end - 1;
		while (text.charCodeAt(before) === BACKSLASH) before--;
		if ((end - before) % 2 === 1) return end;
	}
	return text.length;
}

function losesDigits(literal: string): boolean {
	const value = Number(literal);
	if (!Number.isFinite(value)) return true;
	if (literal.length < 16 || /e/i.test(literal)) return false;
	if (!literal.includes('.')) return !Number.isSafeInteger(value);
	// PHP can print 2.45 as 2.4500000000000002. That is a float spelled out, and nothing is lost.
	const exact = exactDecimal(literal);
	return exact !== exactDecimal(String(value)) && exact !== exactDecimal(value.toPrecision(17));
}

/** Puts quotes around the numbers that a float would round. Null if the text nests too deep. */
function quoteLongNumbers(text: string): string | null {
	let result = '';
	let copied = 0;
	let depth = 0;
	for (let at = 0; at < text.length; at++) {
		const code = text.charCodeAt(at);
		if (code === QUOTE) {
			at = endOfString(text, at);
		} else if (code === OPEN_OBJECT || code === OPEN_LIST) {
			if (++depth > MAX_DEPTH) return null;
		} else if (code === CLOSE_OBJECT || code === CLOSE_LIST) {
			depth--;
		} else if (code === MINUS || (code >= ZERO && code <= NINE)) {
			NUMBER.lastIndex = at;
			if (!NUMBER.test(text)) continue;
			const end = NUMBER.lastIndex;
			KEY_END.lastIndex = end;
			// Quoting a number in a key's place would turn broken JSON into valid JSON.
			if (end - at > 4 && losesDigits(text.slice(at, end)) && !KEY_END.test(text)) {
				result += `${text.slice(copied, at)}"${text.slice(at, end)}"`;
				copied = end;
			}
			at = end - 1;
		}
	}
	return copied === 0 ? text : result + text.slice(copied);
}

/** `JSON.parse`, except that a number which a float cannot hold becomes a string of its digits. */
export function parseJson(text: string): Json | Unreadable {
	const safe = quoteLongNumbers(text);
	if (safe === null) return TOO_DEEP;
	try {
		return JSON.parse(safe);
	} catch {
		return text.trim() === '' ? EMPTY : NOT_JSON;
	}
}
