import type { Answer } from '../../common/api/call';
import { unexpected } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import { Fields } from '../../common/data/fields';
import { isObject } from '../../common/data/json';
import { request, SERVICE, type Route } from './client';
import { WHOLE } from './ranges';

export interface Page {
	rows: Array<{ id: string; record: Fields }>;
	hasMore: boolean;
}

export interface Pages {
	/** Gives null for a 500, and does not try again: one record that BillaBear cannot show causes it. */
	attempt(after: string, size: number): Promise<Page | null>;
	read(after: string, size: number): Promise<Page>;
	/** Whether any record has been read. */
	hasReadRecord: boolean;
}

function toPage(answer: Answer): Page {
	const { data, has_more: hasMore } = isObject(answer.json) ? answer.json : {};
	if (answer.status !== 200) throw unexpected(answer, SERVICE);
	if (!Array.isArray(data) || typeof hasMore !== 'boolean') throw unexpected(answer, SERVICE);
	const rows = data.map((json) => {
		const record = new Fields(json);
		const id = record.word('id')?.toLowerCase();
		if (id === undefined) throw unexpected(answer, SERVICE);
		return { id, record };
	});
	return { rows, hasMore: hasMore && rows.length > 0 };
}

export class OutOfTime extends Error {}

export function pagesOf(
	access: Access,
	path: string,
	query: Record<string, string> = {},
	hasTime = (): boolean => true,
): Pages {
	let asked = 0;
	async function ask(after: string, size: number, route?: Route): Promise<Answer> {
		if (asked++ > 0 && !hasTime()) throw new OutOfTime();
		const search = new URLSearchParams(query);
		search.set(path === '/subscription' ? 'per_page' : 'limit', String(size));
		if (after !== WHOLE.after) search.set('last_key', after);
		return await request(access, `${path}?${search}`, route);
	}
	function noted(page: Page): Page {
		pages.hasReadRecord ||= page.rows.length > 0;
		return page;
	}
	const pages: Pages = {
		async attempt(after, size) {
			const answer = await ask(after, size, { final: ({ status }) => status === 500 });
			return answer.status === 500 ? null : noted(toPage(answer));
		},
		read: async (after, size) => noted(toPage(await ask(after, size))),
		hasReadRecord: false,
	};
	return pages;
}
