// The lists behind the pickers. BillaBear can neither search by name nor sort by time, so a list is
// read for as long as a person will wait, and is searched and sorted here.
import { bookingChoice, newestFirst, subscriptionChoice } from '../../../common/action/choices';
import { isMatch, type Choice, type Search } from '../../../common/action/locator';
import type { ActionRecord } from '../../../common/action/record';
import { forEachConcurrently } from '../../../common/api/concurrency';
import type { Fields } from '../../../common/data/fields';
import { inert, part, who } from '../../../common/item/summary';
import { readList, type Reading } from '../../api/paging';
import { LANES, subscriptionsOf } from './reads';
import { showCustomer, showPayment, showSubscription } from './show';

/** A picker shows what it has found by then. */
const SEARCH_MS = 10_000;
const MAX_CUSTOMERS = 500;
/** A subscription names no customer, so each name costs a request for that customer's list. */
const MAX_OWNERS = 100;

async function scan(search: Search, path: string, reading: Reading = {}): Promise<Fields[]> {
	const deadline = Date.now() + SEARCH_MS;
	return (await readList(search.access, path, { ...reading, deadline, lanes: LANES })).records;
}

export const alphabetical = (choices: Choice[]): Choice[] =>
	choices.toSorted((a, b) => a.label.localeCompare(b.label));

function customerChoice(customer: Fields): Choice {
	const { id, parts } = showCustomer(customer);
	return { id: id ?? '', label: inert(who(parts) + part(', ', parts.customer.reference)) };
}

async function matchingCustomers(search: Search, limit: number): Promise<Fields[]> {
	const accept = (customer: Fields): boolean => isMatch(customerChoice(customer), search.text);
	// The filter leaves out customers without an email, for whom BillaBear fails the whole page.
	return await scan(search, '/customer', { query: { email: '@' }, accept, limit });
}

export async function customerChoices(search: Search): Promise<Choice[]> {
	return alphabetical((await matchingCustomers(search, MAX_CUSTOMERS)).map(customerChoice));
}

export async function paymentChoices(search: Search): Promise<Choice[]> {
	return newestFirst((await scan(search, '/payment')).map(showPayment)).map(bookingChoice);
}

/** The owners by subscription id. With many customers, those whom the typed text finds are asked. */
async function findOwners(search: Search): Promise<Map<string | null, Fields>> {
	const deadline = Date.now() + SEARCH_MS;
	const matching = await matchingCustomers(search, MAX_OWNERS);
	// A text that finds no customer is meant for a plan or a status.
	const isForOthers = matching.length === 0 && search.text !== '';
	const customers = isForOthers
		? await matchingCustomers({ ...search, text: '' }, MAX_OWNERS)
		: matching;
	const owners = new Map<string | null, Fields>();
	await forEachConcurrently(
		customers,
		() => Date.now() < deadline,
		async (customer) => {
			// A customer whose list fails only leaves their subscriptions without a name.
			const own = await subscriptionsOf(search.access, customer).catch(() => []);
			for (const subscription of own) owners.set(subscription.id('id'), customer);
		},
	);
	return owners;
}

export async function subscriptionChoices(search: Search): Promise<Choice[]> {
	const [all, owners] = await Promise.all([scan(search, '/subscription'), findOwners(search)]);
	const show = (record: Fields): ActionRecord => ({
		...showSubscription(record, owners.get(record.id('id'))),
		time: record.time('created_at'),
	});
	return newestFirst(all.map(show)).map(subscriptionChoice);
}
