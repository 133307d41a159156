// Finds the traces that a missing field leaves in the result of an expression. n8n writes nothing
// for a missing {{ part }}, and JavaScript writes "undefined" where texts are joined with a plus.
import { isEmpty, unwrapped } from './value';

/** In this letter case only, because someone may really be called Null. */
const TRACE = /undefined|null|NaN|\[object Object\]|Invalid Date(?:Time)?/.source;
const ONLY_TRACES = new RegExp(`^(?:(?:${TRACE})[\\s,;:/_-]*)+$`);
const TRACE_AS_WORD = new RegExp(`(?:^|\\s)(?:${TRACE})(?:$|[\\s,])`);
const TRACE_IN_KEY = new RegExp(`(?<![a-zA-Z])(?:${TRACE})(?![a-zA-Z])|undefined`);
/** Such as "ticket-", which an earlier node has put together from a row without a ticket. */
const PREFIX_ALONE = /^(?:(?:[A-Z]?[a-z]+|[A-Z]+)[-_:#/]+)+$/;

/** Whether a value is empty, or nothing but traces such as "undefined undefined". */
export function isNothing(given: unknown): boolean {
	const value = unwrapped(given);
	if (isEmpty(value) || Number.isNaN(value)) return true;
	return typeof value === 'string' && ONLY_TRACES.test(value.trim());
}

export const isExpression = (typed: unknown): typed is string =>
	typeof typed === 'string' && typed.startsWith('=');

/** Such as "Maria undefined". */
export const hasMissingWord = (text: string): boolean => TRACE_AS_WORD.test(text);

const PART = /\{\{(.*?)\}\}/gs;
/** A field of an item, such as $json.ticket or $('Form').item.json['Order']. A method is left off. */
const FIELD =
	/(?:\$json|\$\([^()]+\)\.(?:item|first\(\)|last\(\))\.json)(?:\??\.[\p{L}\p{N}_$]+(?![\p{L}\p{N}_$(])|\[(?:\d+|'[^']*'|"[^"]*")\])+/gu;
/** With one of these, the user has provided for a field that is missing. */
const FALLBACK = /\|\||\?(?!\.)|\$if|\.filter\(|\.compact\(/;

/** The pieces of an expression that must each give something. */
function piecesOf(expression: string): string[] {
	const parts = [...expression.matchAll(PART)].map(([, code = '']) => code.trim());
	const fields = parts.flatMap((code) => (FALLBACK.test(code) ? [] : (code.match(FIELD) ?? [])));
	return [...new Set([...parts, ...fields])];
}

/**
 * Whether a key that an expression gave lacks a part. Such a key is the same for different items,
 * so all but the first of their writes would be skipped as repeats.
 */
export function hasHole(
	key: string,
	expression: string,
	evaluate: (code: string) => unknown,
): boolean {
	if (TRACE_IN_KEY.test(key) || PREFIX_ALONE.test(key)) return true;
	return piecesOf(expression).some((code) => isNothing(evaluate(code)));
}
