import type { Form } from '../../data/json';
import { readTime } from '../../input/dates';
import { readNumber, readWhole } from '../../input/numbers';
import { InputError, isEmpty, spelling } from '../../input/value';
import { MAX_BATCH } from '../poller';

export const DEFAULT_NOTICE_DAYS = 3;
const MAX_DAYS = 365;
const DAY_MS = 86_400_000;

export interface ListOptions {
	since: number | null;
	noticeMs: number;
	maxItems: number;
	/** In rising order. */
	reminderDays: number[];
}

/** Takes a text with commas, or a list. */
function readReminderDays(given: unknown): number[] {
	const field = 'Remind After Days';
	const values: unknown[] = [given].flat().filter((value) => !isEmpty(value));
	const texts = values.map((value) => spelling(value, field));
	const entries = texts
		.join()
		.split(',')
		.map((entry) => entry.trim())
		.filter((entry) => entry !== '');
	const isDay = (entry: string): boolean =>
		/^\d+$/.test(entry) && Number(entry) >= 1 && Number(entry) <= MAX_DAYS;
	if (texts.includes('') || !entries.every(isDay)) {
		throw new InputError(
			field,
			'must be whole numbers from 1 to 365, with commas between them, such as 7, 14.',
		);
	}
	return [...new Set(entries.map(Number))].sort((a, b) => a - b);
}

export function readListOptions({ since, ...options }: Form, zone: string): ListOptions {
	const maxItems = isEmpty(options.maxItems) ? MAX_BATCH : readWhole(options.maxItems, 'Max Items');
	if (maxItems > MAX_BATCH) {
		throw new InputError('Max Items', 'must be a whole number from 1 to 1,000.');
	}
	const noticeDays = isEmpty(options.noticeDays)
		? DEFAULT_NOTICE_DAYS
		: readNumber(options.noticeDays, 'Notice Days');
	if (!(noticeDays > 0 && noticeDays <= MAX_DAYS)) {
		throw new InputError('Notice Days', 'must be above 0, and at most 365.');
	}
	return {
		since: isEmpty(since) ? null : Date.parse(readTime(since, 'Since', zone)),
		noticeMs: Math.round(noticeDays * DAY_MS),
		maxItems,
		reminderDays: readReminderDays(options.remindAfterDays),
	};
}
