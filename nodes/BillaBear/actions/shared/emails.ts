// BillaBear's email filter matches substrings and is case-sensitive, and two customers can share an
// email. So only the whole list can tell who has one.
// It is read once for all the items of a run.
import type { Query } from '../../../common/action/filters';
import { oncePerRun } from '../../../common/action/once';
import type { Access } from '../../../common/api/transport';
import type { Fields } from '../../../common/data/fields';
import { readList } from '../../api/paging';
import { getCustomer, idOf, LANES } from './reads';

const keyOf = (customer: Fields): string => customer.text('email')?.trim().toLowerCase() ?? '';

function add(index: Map<string, string[]>, customer: Fields): void {
	index.set(keyOf(customer), [...(index.get(keyOf(customer)) ?? []), idOf(customer)]);
}

/** The filter leaves out customers without an email, for whom BillaBear fails their whole page. */
export async function allCustomers(access: Access): Promise<Fields[]> {
	return (await readList(access, '/customer', { query: { email: '@' }, lanes: LANES })).records;
}

const emailIndex = oncePerRun(async (access) => {
	const index = new Map<string, string[]>();
	for (const customer of await allCustomers(access)) add(index, customer);
	return index;
});

/** Adds a new customer to the index, so that a later item of the run finds them in any letter case. */
export async function noteCustomer(access: Access, customer: Fields): Promise<void> {
	add(await emailIndex(access), customer);
}

/** The index may be out of date. So its matches are read anew, and the filter finds newer customers. */
export async function customersWithEmail(access: Access, email: string): Promise<Fields[]> {
	const key = email.toLowerCase();
	const known = (await emailIndex(access)).get(key) ?? [];
	const { records } = await readList(access, '/customer', { query: { email } });
	for (const id of known) {
		if (!records.some((each) => each.id('id') === id)) records.push(await getCustomer(access, id));
	}
	return records.filter((customer) => keyOf(customer) === key);
}

/** The customers that the filters Customer and Email name. Null if neither is in use. */
export async function customersIn(access: Access, query: Query): Promise<Fields[] | null> {
	if (query.customerId !== null) return [await getCustomer(access, query.customerId)];
	return query.email === null ? null : await customersWithEmail(access, query.email);
}
