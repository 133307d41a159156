// Neither BillaBear nor Servicebot can list what has changed, so a poll reads whole lists. If that
// keeps the user's server busy for more than a tenth of the time, we name an interval that suits it.
import type { Access, Transport } from '../api/transport';
import { Fields } from '../data/fields';
import { isObject } from '../data/json';
import { log, nodeKey, type Context } from '../host/context';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const MAX_BUSY_SHARE = 0.1;
/** Each divides an hour, as n8n's schedule starts again at every full hour. */
const SUGGESTED_MINUTES = [1, 2, 3, 5, 10, 15, 20, 30];
const RECENT_POLLS = 5;
const LOG_AGAIN_MS = 6 * HOUR_MS;

/** The same access, and for how long at least one of its requests has been under way. */
export function measureBusyTime(given: Access): { access: Access; busyMs(): number } {
	let underWay = 0;
	let busySince = 0;
	let totalMs = 0;
	const send: Transport['send'] = async (request, limits) => {
		if (underWay === 0) busySince = Date.now();
		underWay++;
		return await given.transport.send(request, limits).finally(() => {
			underWay--;
			if (underWay === 0) totalMs += Date.now() - busySince;
		});
	};
	return { access: { ...given, transport: { ...given.transport, send } }, busyMs: () => totalMs };
}

/** How many minutes of an hour a cron expression's minute field matches, such as "0-30/5,45". */
function matchingMinutes(field: string): number {
	const counts = field.split(',').map((part) => {
		const [range = '', step] = part.split('/');
		const [first = 0, last = step ? 59 : first] =
			range === '*' ? [0, 59] : range.split('-').map(Number);
		return Math.floor((last - first) / Number(step ?? 1)) + 1;
	});
	return counts.reduce((sum, count) => sum + count, 0);
}

/** For one entry of Poll Times. An interval above an hour counts as an hour, which suits any server. */
function pollsPerHour(entry: Fields): number {
	const mode = entry.word('mode');
	if (mode === 'everyMinute') return 60;
	if (mode === 'everyX' && entry.word('unit') === 'minutes')
		return 60 / (entry.count('value') || 1);
	if (mode !== 'custom') return 1;
	// The field for seconds is optional, and comes first.
	const minutes = (entry.word('cronExpression') ?? '').trim().split(/\s+/).at(-5);
	return matchingMinutes(minutes ?? '0') || 1;
}

function intervalMsOf(context: Context): number {
	const given: unknown = context.getNode().parameters.pollTimes;
	const pollTimes = new Fields(isObject(given) ? given : null);
	const perHour = pollTimes.list('item').reduce((sum, entry) => sum + pollsPerHour(entry), 0);
	return perHour > 0 ? HOUR_MS / perHour : MINUTE_MS;
}

/** Null if the node's Poll Times suit a poll that keeps the server busy for this long. */
export function intervalAdvice(context: Context, label: string, busyMs: number): string | null {
	const share = busyMs / intervalMsOf(context);
	if (share <= MAX_BUSY_SHARE) return null;
	const minutes = SUGGESTED_MINUTES.find((each) => busyMs <= each * MINUTE_MS * MAX_BUSY_SHARE);
	const interval = minutes === undefined ? 'hour' : minutes === 1 ? 'minute' : `${minutes} minutes`;
	const percent = Math.min(Math.ceil(share * 100), 100);
	return `A poll keeps ${label} busy for about ${Math.round(busyMs / 1000)} seconds, which is ${percent}% of the time. Under Poll Times, poll every ${interval} or less often.`;
}

const histories = new Map<string, { busyMs: number[]; loggedAt: number }>();

/** Goes by the median of the recent polls, so that one slow reply or one burst of events is ignored. */
export function logIntervalAdvice(context: Context, label: string, busyMs: number): void {
	const history = histories.get(nodeKey(context)) ?? { busyMs: [], loggedAt: 0 };
	histories.set(nodeKey(context), history);
	history.busyMs = [...history.busyMs, busyMs].slice(-RECENT_POLLS);
	if (history.busyMs.length < 2 || Date.now() < history.loggedAt + LOG_AGAIN_MS) return;
	const sorted = [...history.busyMs].sort((a, b) => a - b);
	const advice = intervalAdvice(context, label, sorted[Math.floor((sorted.length - 1) / 2)] ?? 0);
	if (advice === null) return;
	history.loggedAt = Date.now();
	log(context, 'warn', advice);
}
