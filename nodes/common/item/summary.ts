// The phrases from which the event tables build summaries, and the filter that makes them safe.
import type { Json } from '../data/json';
import type { Parts } from './types';

const MAX_SUMMARY = 300;
const MAX_QUOTE = 100;

function clip(text: string, length: number): string {
	if (text.length <= length) return text;
	return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** `before`, the value and `after`; or nothing at all where the value is not known. */
export function part(before: string, value: Json | undefined, after = ''): string {
	if (typeof value !== 'string' && typeof value !== 'number') return '';
	return before + clip(String(value), MAX_QUOTE) + after;
}

/** The customer by name and email, or else by what is known. */
export function who({ customer: { name, email, id } }: Parts, noun = 'customer'): string {
	if (name === null) return part('', email) || part(`${noun} `, id) || `an unidentified ${noun}`;
	return part('', name) + (email === name ? '' : part(' (', email, ')'));
}

/** Null if the currency's decimals are not known, as a reader would take cents for whole units. */
export function money({ amount: { decimal, currency } }: Parts): string | null {
	return decimal && decimal + part(' ', currency);
}

/** " per month" or " every 3 months". */
export function every(interval: Json | undefined, count: Json | undefined): string {
	return typeof count === 'number' && count > 1
		? part(` every ${count} `, interval, 's')
		: part(' per ', interval);
}

/** " at 49.00 EUR per month", as far as it is known. */
export function atPrice(item: Parts): string {
	const { interval, intervalCount } = item.subscription;
	return item.amount.kind === 'price'
		? part(' at ', money(item), every(interval, intervalCount))
		: '';
}

/** "Subscription to Team". */
export function subscription(item: Parts): string {
	return `Subscription${part(' to ', item.subscription.planName)}`;
}

/** The day in UTC, for a provider that names no zone. Others give theirs in `Facts.days`. */
export function day(time: Json | undefined): string | null {
	return typeof time === 'string' ? time.slice(0, 10) : null;
}

export function counted(count: Json | undefined, unit: Json | undefined): string | null {
	if (typeof count !== 'number' || typeof unit !== 'string') return null;
	return `${count} ${unit}${count === 1 || unit.endsWith('s') ? '' : 's'}`;
}

/** Most summaries are plain Latin text without brackets, and skip the replacements. */
const MAY_BE_UNSAFE = /[^ -;=?-\\^-~À-ž…]| {2}|@(?:everyone|here|channel)/i;

/** Invisible characters, but for the joiners that spell Persian and Indic words and emoji. */
const INVISIBLE =
	/(?<![\p{L}\p{M}\p{So}\p{Sk}](?<![ -~]))[\u200c\u200d]|(?![\u200c\u200d])[\p{Cf}\p{Cs}]/gu;

/**
 * Captures the @ of a chat mention. The first alternative skips email addresses, which ping
 * nobody.
 */
const MENTION =
	/(?<=[\p{L}\p{N}])@[\w-]{1,63}(?:\.[\w-]{1,63}){0,9}\.\p{L}{2}|(@)(?=(?:everyone|here|channel)(?![a-z\d]))/giu;

/**
 * Repeats until the line is both short and free of mentions: clipping can turn "@hereford" into
 * "@here", and writing "(at)" in its place makes the line longer again.
 */
function clipWithoutMentions(line: string): string {
	const defused = clip(line, MAX_SUMMARY).replace(MENTION, (match, at?: string) =>
		at ? '(at)' : match,
	);
	return defused.length > MAX_SUMMARY ? clipWithoutMentions(defused) : defused;
}

/** Makes text one line that Slack, Discord and HTML show as it is, with no link, tag or mention. */
export function inert(text: string): string {
	if (!MAY_BE_UNSAFE.test(text)) return clip(text.trim(), MAX_SUMMARY);
	const line = text
		.replace(INVISIBLE, '')
		.replace(/[\p{Cc}\u2028\u2029 ]+/gu, ' ')
		.replaceAll('<', '‹')
		.replaceAll('>', '›');
	const hasMarkdownLink = line.includes('](');
	const withoutLinks = hasMarkdownLink ? line.replaceAll('[', '(').replaceAll(']', ')') : line;
	return clipWithoutMentions(withoutLinks.trim());
}
