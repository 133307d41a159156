// Invoices are listed by customer only. Each poll asks for those of the next hundred customers, and
// the cursor holds the last customer that was asked.
import { forEachConcurrently } from '../../common/api/concurrency';
import type { ScanInput, ScanResult } from '../../common/poll/diff/stream';
import { scanList } from '../api/paging';
import { isUuid, WHOLE } from '../api/ranges';
import { listOf } from './accounts';
import { spotsOf } from './paged';

const CUSTOMERS_PER_POLL = 100;

export async function scanInvoices({
	access,
	hasTime,
	cursor,
	visit,
}: ScanInput): Promise<ScanResult> {
	const stored = cursor.word('after') ?? '';
	const start = isUuid(stored) ? stored : WHOLE.after;
	const known = spotsOf(cursor, 'spoiled');
	const page = await scanList(access, '/customer', {
		ranges: [{ ...WHOLE, after: start }],
		limit: CUSTOMERS_PER_POLL,
		spoiled: known,
		hasTime,
	});
	const ids = page.records.map((customer) => customer.id('id') ?? '');
	const done = new Set<string>();
	const failure = await forEachConcurrently(ids, hasTime, async (id) => {
		for (const invoice of await listOf(access, id, 'invoices')) visit(invoice);
		done.add(id);
	}).catch((error: unknown) => error);

	// The next poll goes on with the first customer whose invoices were not read.
	const missing = ids.findIndex((id) => !done.has(id));
	const after = missing === -1 ? page.rest[0]?.after : (ids[missing - 1] ?? start);
	const passed = ({ upTo }: { upTo: string }): boolean =>
		upTo > start && upTo <= (page.rest[0]?.after ?? WHOLE.upTo);
	return {
		read: after === undefined ? 'whole' : 'part',
		cursor: {
			after: after ?? null,
			spoiled: [...known.filter((spot) => !passed(spot)), ...page.spoiled],
		},
		fault: failure ?? page.fault,
	};
}
