// BillaBear's ids are random, and its lists are sorted by them. So a list can be cut into ranges of
// ids that hold about as many records each. A lane is one such range, read beside the others.

/** The ids above `after`, up to and including `upTo`. */
export type Range = { after: string; upTo: string };

export const PAGE_SIZE = 100;
const LANES = 4;
/** Room in each lane's last page, so that a few new records cost no further request. */
const SPARE = 10;

export const toNumber = (id: string): bigint => BigInt(`0x${id.replaceAll('-', '')}`);

export function toId(number: bigint): string {
	const hex = number.toString(16).padStart(32, '0');
	return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const ID_COUNT = 1n << 128n;
export const WHOLE: Range = { after: toId(0n), upTo: toId(ID_COUNT - 1n) };

export const isUuid = (id: string): boolean =>
	/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/.test(id);

export const holds = ({ after, upTo }: Range, id: string): boolean => id > after && id <= upTo;

export const width = ({ after, upTo }: Range): bigint => toNumber(upTo) - toNumber(after);

export function cutAt({ after, upTo }: Range, cuts: string[]): Range[] {
	return [after, ...cuts].map((start, index) => ({ after: start, upTo: cuts[index] ?? upTo }));
}

/**
 * How many lanes to read a list in. Each further lane can cost one request, so there is one for
 * every ten pages, unless `most` allows more. `records` is estimated from one page, so only 85% of
 * it is counted on.
 */
export function lanesFor(records: number, most?: number): number {
	const pages = (records * 0.85) / PAGE_SIZE;
	if (most !== undefined) return Math.max(1, Math.min(most, Math.floor(pages / 2)));
	return Math.min(LANES, 1 + Math.floor(pages / 10));
}

export function cutEvenly(range: Range, lanes: number): Range[] {
	const step = width(range) / BigInt(lanes);
	const cuts = Array.from({ length: lanes - 1 }, (_, index) =>
		toId(toNumber(range.after) + step * BigInt(index + 1)),
	);
	return cutAt(range, cuts);
}

/** Where to cut the list with these sorted ids into lanes of whole pages, when it is read again. */
export function cutsFor(ids: string[]): string[] {
	const plainPages = Math.ceil(ids.length / PAGE_SIZE);
	if (plainPages < 10) return [];
	const lanes = plainPages < 20 ? 3 : LANES;
	const pages = Math.ceil((ids.length + lanes * SPARE) / PAGE_SIZE);
	const spare = (pages * PAGE_SIZE - ids.length) / lanes;
	return Array.from({ length: lanes - 1 }, (_, index) => {
		// A page that is left over goes to the first lane, whose requests go out first.
		const pagesBefore = Math.ceil((pages * (index + 1)) / lanes);
		return ids[Math.floor(pagesBefore * PAGE_SIZE - spare * (index + 1))] ?? '';
	}).filter(isUuid);
}
