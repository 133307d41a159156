// BillaBear's subscriptions name no customer, so we ask customers for their subscriptions until the
// owner turns up. The `owners` index stores each answer on the customer, as
// [the number of the round in which it was asked, ...the keys of its subscriptions].
import { forEachConcurrently } from '../../common/api/concurrency';
import type { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { keyOf, type LastSeen } from '../../common/poll/diff/codec';
import type { Detector } from '../../common/poll/diff/detectors';
import type { EnrichContext, PendingEvent } from '../../common/poll/diff/stream';
import { newCustomerKey } from '../api/ids';
import { listOf } from './accounts';
import { Directory } from './directory';

/** Up to this many candidates, asking them all is cheaper than reading the payments to rank them. */
const FEW_CANDIDATES = 8;
const NEVER_ASKED = -1;

export interface OwnerQuestion {
	events: PendingEvent[];
	/** The subscriptions among them whose renewal may not have been paid. */
	renewals: Fields[];
	/** How many customers this poll may ask. */
	maxRequests: number;
	/** The customer is null if nobody has the subscription. An event that is not passed here waits. */
	onFound(event: PendingEvent, customer: JsonObject | null): void;
}

interface Search {
	directory: Directory;
	/** The round in which each subscription was first sought. Earlier answers may not include it. */
	soughtSince: Map<string, number>;
}

/** A search holds names and emails, so it is never saved, and is kept only until it has ended. */
const searches = new Map<string | null, Search>();

/** Notes the customers of the baseline. One without a value is newer, and is asked first. */
export const knownCustomer: Detector = (lastSeen, _observed, { isBaseline }) => ({
	lastSeen: isBaseline ? [0] : lastSeen,
});

const idOf = ({ record }: PendingEvent): string => record.id('id') ?? '';

/** A subscription that is newer than the directory may belong to a customer who is not in it. */
function searchFor({ events, renewals }: OwnerQuestion, nodeKey: string | null): Search {
	const last = searches.get(nodeKey);
	const isCovered = (event: PendingEvent): boolean =>
		last?.directory.subscriptions.has(idOf(event)) === true;
	if (last && (last.directory.isReading || events.every(isCovered))) return last;
	const subscriptions = new Map(events.map((event) => [idOf(event), event.record]));
	const soughtSince = last?.soughtSince ?? new Map<string, number>();
	return {
		directory: new Directory(subscriptions, renewals, last?.directory.spoiled),
		soughtSince,
	};
}

/** Reports the owners that it finds, and tells whether the search has ended. */
async function findOwners(
	{ directory, soughtSince }: Search,
	{ events, maxRequests, onFound }: OwnerQuestion,
	context: EnrichContext,
): Promise<boolean> {
	if (!(await directory.readCustomers(context))) return false;
	const { customers } = directory;
	const customerIds = [...customers.keys()];
	const answerOf = (id: string): LastSeen => context.index.get(newCustomerKey(id));
	const roundOf = (id: string): number => answerOf(id)[0] ?? NEVER_ASKED;

	const ownerless = new Map<number, PendingEvent[]>();
	for (const event of events) {
		const key = keyOf(idOf(event));
		ownerless.set(key, [...(ownerless.get(key) ?? []), event]);
	}
	const remaining = (): PendingEvent[] => [...ownerless.values()].flat();
	function reportOwnedBy(id: string): void {
		const customer = customers.get(id) ?? null;
		for (const key of answerOf(id).slice(1)) {
			for (const event of ownerless.get(key) ?? []) onFound(event, customer);
			ownerless.delete(key);
		}
	}
	customerIds.forEach(reportOwnedBy);

	const round = 1 + customerIds.reduce((latest, id) => Math.max(latest, roundOf(id)), 0);
	for (const event of remaining()) {
		if (!soughtSince.has(idOf(event))) soughtSince.set(idOf(event), round);
	}
	const firstRoundOf = (event: PendingEvent): number => soughtSince.get(idOf(event)) ?? round;
	/** The customers whose stored answer is older than one of the remaining subscriptions. */
	function candidates(): string[] {
		const latest = Math.max(NEVER_ASKED, ...remaining().map(firstRoundOf));
		return customerIds.filter((id) => roundOf(id) < latest);
	}
	let requestsLeft = maxRequests;
	const mayContinue = (): boolean => ownerless.size > 0 && requestsLeft > 0 && context.hasTime();
	async function ask(id: string): Promise<void> {
		requestsLeft--;
		const owned = await listOf(context.access, id, 'subscription');
		const keys = owned.map((subscription) => keyOf(subscription.id('id') ?? ''));
		context.index.set(newCustomerKey(id), [round, ...keys]);
		reportOwnedBy(id);
	}

	const newcomers = candidates().filter((id) => roundOf(id) === NEVER_ASKED);
	await forEachConcurrently(newcomers.slice(0, maxRequests / 2), mayContinue, ask);
	if (mayContinue() && candidates().length > FEW_CANDIDATES) await directory.readPayments(context);
	const likeliestFirst = candidates()
		.map((id) => ({ id, chance: directory.chanceOf(id), askedIn: roundOf(id) }))
		.sort((a, b) => b.chance - a.chance || a.askedIn - b.askedIn)
		.map(({ id }) => id);
	await forEachConcurrently(likeliestFirst, mayContinue, ask);

	// Once every customer has been asked since a subscription was first sought, nobody has it.
	const oldestRound = customerIds.reduce((oldest, id) => Math.min(oldest, roundOf(id)), Infinity);
	const isOrphan = (event: PendingEvent): boolean =>
		directory.subscriptions.has(idOf(event)) && oldestRound >= firstRoundOf(event);
	for (const event of remaining().filter(isOrphan)) onFound(event, null);
	return remaining().every(isOrphan);
}

export async function searchOwners(question: OwnerQuestion, context: EnrichContext): Promise<void> {
	const search = searchFor(question, context.nodeKey);
	if (context.nodeKey !== null) searches.set(context.nodeKey, search);
	if (await findOwners(search, question, context)) searches.delete(context.nodeKey);
}
