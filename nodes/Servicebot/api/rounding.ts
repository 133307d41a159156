// Servicebot stores the amounts of charges, invoices and payments as 4-byte floats. PostgreSQL 11
// returns six digits of them, and later releases are exact up to 2^24. The API does not tell which
// release it runs on. All amounts here are in minor units.

const SURE_DIGITS = 6;
const EXACT_UP_TO = 2 ** 24;

const inSixDigits = (minor: number): number => Number(Math.fround(minor).toPrecision(SURE_DIGITS));

/** What a release after PostgreSQL 11 returns: the fewest digits that identify the float. */
function inFewestDigits(minor: number): number {
	const stored = Math.fround(minor);
	const candidates = [6, 7, 8, 9].map((digits) => Number(stored.toPrecision(digits)));
	return candidates.find((candidate) => Math.fround(candidate) === stored) ?? stored;
}

/** On which installations an amount that we send reads back as another. */
export function isRoundedOn(minor: number): 'none' | 'some' | 'all' {
	if (inSixDigits(minor) === minor) return 'none';
	return inFewestDigits(minor) === minor ? 'some' : 'all';
}

/** How far an amount that was read from Servicebot can be from the one in Stripe. */
export function roundingMargin(minor: number): number {
	const size = Math.abs(minor);
	const extraDigits = String(size).length - SURE_DIGITS;
	if (extraDigits <= 0) return 0;
	const floatStep = size < EXACT_UP_TO ? 0 : 2 ** (Math.floor(Math.log2(size)) - 23);
	// An amount with more than six digits cannot have come from PostgreSQL 11.
	return floatStep + (inSixDigits(size) === size ? 10 ** extraDigits / 2 : 0);
}
