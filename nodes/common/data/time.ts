// `Date.parse` is not used on input: it guesses at other formats and at the server's zone.
import { IANAZone } from 'luxon';

const TIME =
	/^(\d{4}-(?:0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01]))[T ]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d+))? ?(?:(Z)|([+-])([01]\d|2[0-3]):?([0-5]\d)?)?$/i;

const DAY = 86_400_000;
const END_OF_YEAR_9999 = 253_402_300_799_999;

function iso(milliseconds: number): string | null {
	return milliseconds >= 0 && milliseconds <= END_OF_YEAR_9999
		? new Date(milliseconds).toISOString()
		: null;
}

export function fromEpochSeconds(seconds: number): string | null {
	return iso(seconds * 1000);
}

export const isTimeZone = (zone: string): boolean => IANAZone.create(zone).isValid;

function offset(sign = '+', hours = '0', minutes = '0'): number {
	return (sign === '+' ? 60_000 : -60_000) * (Number(hours) * 60 + Number(minutes));
}

/**
 * When summer time ends, the clocks show one hour twice, and the earlier one is taken. A time that
 * they skip moves forward. Luxon's own choice between the two depends on today's date.
 */
function fromWallClock(wall: number, zone: IANAZone): number {
	const offsetAt = (instant: number): number => Math.round(zone.offset(instant) * 60_000);
	const before = offsetAt(wall - DAY);
	const after = offsetAt(wall + DAY);
	if (before === after || offsetAt(wall - before) === before) return wall - before;
	return offsetAt(wall - after) === after ? wall - after : wall - before;
}

/** An ISO 8601 or SQL time as UTC with milliseconds. One without an offset needs the `zone`. */
export function parseTime(text: string, zone?: string): string | null {
	const match = TIME.exec(text);
	if (!match) return null;
	const [, date, day, time, fraction = '', zulu, sign, hours, minutes] = match;
	const asUtc = `${date}T${time}.${fraction.padEnd(3, '0').slice(0, 3)}Z`;
	// The 30th of February would roll over into March.
	if (Number(day) > 28 && new Date(asUtc).getUTCDate() !== Number(day)) return null;

	if (sign) {
		const ahead = offset(sign, hours, minutes);
		return ahead === 0 ? asUtc : iso(Date.parse(asUtc) - ahead);
	}
	if (zulu || zone === 'UTC') return asUtc;
	if (zone === undefined || !isTimeZone(zone)) return null;
	return iso(fromWallClock(Date.parse(asUtc), IANAZone.create(zone)));
}
