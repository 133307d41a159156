// JeraSoft documents paging only for subscriptions, and no largest page size at all. So only an
// empty page ends a list. If a search does not support paging, its list is read in one request.
import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import type { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { Rejected, rowsOf, rpc, type Method } from './client';

const PAGE_SIZE = 200;
const MAX_RECORDS = 100_000;
const WHOLE_LIST = { timeoutMs: 60_000, maxBytes: 160 * 2 ** 20 };
/** A list of exactly one of these lengths was probably cut short, because JeraSoft capped `limit`. */
const LIKELY_CAPS = [20, 50, 100, PAGE_SIZE, 500, 1_000, 5_000, 10_000];

export interface Search {
	method: Method;
	filters?: JsonObject;
	/** JeraSoft may ignore a filter, so the caller checks each row again with this. */
	accepts?(row: Fields): boolean;
	limit?: number;
}

function tooLong(): ApiError {
	return new ApiError(
		`The list has over ${MAX_RECORDS} records, which is more than the pack reads.`,
	);
}

/** Null if JeraSoft turns down or ignores the paging. */
async function readByPages(access: Access, search: Required<Search>): Promise<Fields[] | null> {
	const { method, filters, accepts, limit } = search;
	const seen = new Set<string | null>();
	const kept: Fields[] = [];
	for (let offset = 0; kept.length < limit; ) {
		if (offset > MAX_RECORDS) throw tooLong();
		const params = { ...filters, limit: PAGE_SIZE, offset, order: ['id'] };
		const page = await rpc(access, method, params).then(rowsOf, (error: unknown) => {
			if (error instanceof Rejected) return null;
			throw error;
		});
		if (page?.length === 0) break;
		const fresh = page?.filter((row) => !seen.has(row.id('id'))) ?? [];
		if (page === null || fresh.length === 0) return null;
		for (const row of fresh) seen.add(row.id('id'));
		kept.push(...fresh.filter(accepts));
		offset += page.length;
	}
	return kept;
}

async function readInOneRequest(access: Access, search: Required<Search>): Promise<Fields[]> {
	const { method, filters, accepts, limit } = search;
	const rows = rowsOf(
		await rpc(access, method, { ...filters, limit: MAX_RECORDS + 1 }, WHOLE_LIST),
	);
	const kept = rows.filter(accepts);
	if (kept.length >= limit) return kept;
	if (rows.length > MAX_RECORDS) throw tooLong();
	if (!LIKELY_CAPS.includes(rows.length)) return kept;
	throw new ApiError(
		`This JeraSoft gives ${rows.length} records and no next page, so the list may be incomplete. Use a lower Limit, a filter or an ID.`,
	);
}

/** The first `limit` rows that are accepted. */
export async function search(access: Access, asked: Search): Promise<Fields[]> {
	const full = { filters: {}, accepts: () => true, limit: Infinity, ...asked };
	return ((await readByPages(access, full)) ?? (await readInOneRequest(access, full))).slice(
		0,
		full.limit,
	);
}
