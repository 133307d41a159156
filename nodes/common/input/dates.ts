// Readers of times and days: typed, picked in the editor, or given by an expression.
import { DateTime } from 'luxon';

import { parseTime } from '../data/time';
import { InputError, single, spelling } from './value';

const MIDNIGHT = '00:00:00';

/** The year comes first, because 01/02/2026 is another day in Boston than in Berlin. */
const WRITTEN =
	/^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** What JavaScript makes of a Date that is put into a text. */
const DATE_AS_TEXT = 'EEE MMM dd yyyy HH:mm:ss ZZZ';

/**
 * A Date or one of n8n's Luxon dates as ISO text, and null for anything else. An expression runs in
 * a sandbox with classes of its own, so `instanceof` would not recognise them.
 */
export function textOfDateObject(value: unknown): string | null {
	if (DateTime.isDateTime(value)) return value.toISO();
	const isDate = Object.prototype.toString.call(value) === '[object Date]';
	return isDate ? DateTime.fromMillis(Number(value), { zone: 'utc' }).toISO() : null;
}

/**
 * A mail's or JavaScript's way to write a time, as ISO text. A bare number is not taken, because it
 * could be seconds, milliseconds or a sheet's serial day.
 */
function fromOtherForm(text: string): string | null {
	const asWritten = { setZone: true, locale: 'en-US' };
	const bare = text.replace(/GMT(?=[+-])| \(.*\)$/g, '');
	return (
		DateTime.fromRFC2822(text, asWritten).toISO() ??
		DateTime.fromFormat(bare, DATE_AS_TEXT, asWritten).toISO()
	);
}

interface Written {
	day: string;
	/** Null for a day without a time. */
	clock: string | null;
	/** Empty where no zone is named. */
	offset: string;
}

const notADate = (field: string): InputError =>
	new InputError(field, 'is not a date such as 2026-03-31.');

function partsOf(given: unknown, field: string): Written {
	const text = textOfDateObject(single(given, field)) ?? spelling(given, field);
	const match = WRITTEN.exec(text) ?? WRITTEN.exec(fromOtherForm(text) ?? '');
	if (match === null) throw notADate(field);
	const [, year, , month = '', date = '', hour, minute, second = '00', fraction, zone = ''] = match;
	const day = `${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`;
	const rest = Number(fraction) > 0 ? `.${fraction}` : '';
	const clock = hour === undefined ? null : `${hour.padStart(2, '0')}:${minute}:${second}${rest}`;
	return { day, clock, offset: zone.replace(/^(?:Z|UTC|GMT|[+-]00(?::?00)?)$/i, 'Z') };
}

function instantOf({ day, clock, offset }: Written, field: string, zone: string): string {
	const time = parseTime(`${day}T${clock ?? MIDNIGHT}${offset}`, zone);
	if (time === null) throw notADate(field);
	return time;
}

/**
 * A time in UTC. One that names no zone is in `zone`, and a day without a time gets `dayClock`.
 * The editor's picker stores a picked day as its midnight without a zone, so that is a day too.
 */
export function readTime(given: unknown, field: string, zone: string, dayClock = MIDNIGHT): string {
	const written = partsOf(given, field);
	const isDay = written.clock === null || (written.clock === MIDNIGHT && written.offset === '');
	return instantOf(isDay ? { ...written, clock: dayClock } : written, field, zone);
}

/**
 * The day that begins at this time, or null. Many tools give a day as its midnight in UTC, and
 * n8n's Data Tables give it as midnight in the workflow's zone, converted to UTC.
 */
function dayBeginningAt(written: Written, local: DateTime): string | null {
	if (written.clock === MIDNIGHT) return written.day;
	return local.equals(local.startOf('day')) ? local.toISODate() : null;
}

/**
 * The calendar days that a value can mean, the likelier first. Only a time in UTC can mean two, and
 * a midnight always means one.
 */
export function possibleDays(given: unknown, field: string, zone: string): [string, string?] {
	const written = partsOf(given, field);
	const local = DateTime.fromISO(instantOf(written, field, zone), { zone });
	const onlyDay = written.offset === '' ? written.day : dayBeginningAt(written, local);
	if (onlyDay !== null) return [onlyDay];
	const localDay = local.toISODate() ?? written.day;
	return written.offset === 'Z' && localDay !== written.day
		? [localDay, written.day]
		: [written.day];
}

/**
 * The day that a midnight in UTC's spelling may stand for, since Data Tables and other tools give
 * a day like that. Null for any other value. One of n8n's Luxon dates is always meant as a time.
 */
export function dayBehindMidnight(given: unknown, field: string, zone: string): string | null {
	const written = partsOf(given, field);
	if (written.offset !== 'Z' || DateTime.isDateTime(single(given, field))) return null;
	return dayBeginningAt(written, DateTime.fromISO(instantOf(written, field, zone), { zone }));
}

export function readDay(given: unknown, field: string, zone: string): string {
	const [day, inUtc] = possibleDays(given, field, zone);
	if (inUtc === undefined) return day;
	throw new InputError(
		field,
		`can be read in two ways: it is ${inUtc} in UTC, and ${day} in the workflow's time zone, ${zone}. Give the day alone, such as ${day}.`,
	);
}
