// Servicebot answers a list with the whole table. The cursor is the table's ETag, which spares the
// transfer while nothing in the table has changed.
import { ApiError } from '../../common/api/errors';
import type { Access, Transport } from '../../common/api/transport';
import type { Fields } from '../../common/data/fields';
import { filled, type JsonObject } from '../../common/data/json';
import type { ScanInput, ScanResult } from '../../common/poll/diff/stream';
import { request, rowsOf, TABLE_LIMITS } from '../api/client';

/** Null if the table has not changed since it had this ETag. */
export async function fetchTable(
	access: Access,
	path: string,
	etag: string | null = null,
): Promise<{ rows: Fields[]; etag: string | null } | null> {
	const headers: Record<string, string> = etag === null ? {} : { 'If-None-Match': etag };
	const answer = await request(access, path, { ...TABLE_LIMITS, headers }).catch((error) => {
		if (!(error instanceof ApiError) || error.kind !== 'tooLarge') throw error;
		throw new ApiError(
			`Servicebot's list of ${path.slice(1)} is larger than ${TABLE_LIMITS.maxBytes / 2 ** 20} MiB, and can only be read whole. Select no event that needs it, or use the Servicebot Trigger.`,
			'denied',
		);
	});
	if (answer.status === 304 && etag !== null) return null;
	const sent = filled(answer.headers.etag);
	return { rows: rowsOf(answer), etag: /^[ -~]{1,200}$/.test(sent) ? sent : null };
}

/** @param enricherOf Gives a function that tells what the rest of the table says about a row */
export async function scanTable(
	path: string,
	{ access, cursor, mustRead, visit }: ScanInput,
	enricherOf?: (rows: Fields[]) => (row: Fields) => JsonObject,
): Promise<ScanResult> {
	// A timeout after the login means that the server is there, and that the table is large.
	let isSignedIn = false;
	const send: Transport['send'] = async (sent, limits) => {
		isSignedIn ||= sent.method === 'GET';
		return await access.transport.send(sent, limits);
	};
	const watched = { ...access, transport: { ...access.transport, send } };
	const table = await fetchTable(watched, path, mustRead ? null : cursor.word('etag')).catch(
		(error: unknown) => {
			if (isSignedIn && error instanceof ApiError && error.kind === 'timeout') return error;
			throw error;
		},
	);
	// Publishing allows less time than a large table can take, and later polls have more.
	if (table instanceof ApiError)
		return { read: 'unfinished', cursor: cursor.json, fault: table, isSlow: true };
	if (table === null) return { read: 'unchanged', cursor: cursor.json };
	const enrich = enricherOf?.(table.rows);
	for (const row of table.rows) visit(row, { enrichment: enrich && (() => enrich(row)) });
	return { read: 'whole', cursor: { etag: table.etag } };
}
