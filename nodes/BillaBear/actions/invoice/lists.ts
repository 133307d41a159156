// BillaBear lists invoices only by customer, and has no route for one invoice.
import { ActionError } from '../../../common/action/failure';
import type { Input } from '../../../common/action/input';
import type { Locator } from '../../../common/action/locator';
import { oncePerRun } from '../../../common/action/once';
import type { Access } from '../../../common/api/transport';
import type { Fields } from '../../../common/data/fields';
import { getList } from '../../api/client';
import { allCustomers } from '../shared/emails';
import { customerField } from '../shared/locators';
import { getRecord, idOf, LANES } from '../shared/reads';

export const invoicesOf = (access: Access, customer: Fields): Promise<Fields[]> =>
	getList(access, `/customer/${idOf(customer)}/invoices`);

/** The invoices of a few customers at a time, so that the reader can stop early. */
export async function* invoicesInTurn(
	access: Access,
	customers: Fields[],
): AsyncGenerator<Fields[]> {
	for (let start = 0; start < customers.length; start += LANES) {
		const some = customers.slice(start, start + LANES);
		yield (await Promise.all(some.map((customer) => invoicesOf(access, customer)))).flat();
	}
}

/** A search through all customers goes on where the run's last item left it. */
const ownerSearch = oncePerRun(async (access) => ({
	owners: new Map<string | null, Fields>(),
	unread: await allCustomers(access),
}));

async function ownerOf(access: Access, id: string): Promise<Fields | undefined> {
	const { owners, unread } = await ownerSearch(access);
	while (!owners.has(id) && unread.length > 0) {
		for await (const invoices of invoicesInTurn(access, unread.slice(0, LANES))) {
			for (const invoice of invoices) owners.set(invoice.id('id'), invoice.at('customer'));
		}
		unread.splice(0, LANES);
	}
	return owners.get(id);
}

/** The invoice, and all of its customer's. Without `customerId`, this can cost a request for each customer. */
export async function findInvoice(
	access: Access,
	id: string,
	customerId: string | null,
): Promise<{ invoice: Fields; invoices: Fields[] }> {
	const owner = customerId === null ? await ownerOf(access, id) : undefined;
	const ownerId = owner ? idOf(owner) : customerId;
	const path = `/customer/${ownerId}/invoices`;
	const invoices = ownerId === null ? [] : (await getRecord(access, 'customer', path)).list('data');
	const invoice = invoices.find((each) => each.id('id') === id);
	if (invoice) return { invoice, invoices };
	const whose = customerId === null ? 'BillaBear' : 'This customer';
	throw new ActionError(`${whose} has no invoice with this ID. Check the ID.`);
}

export const invoiceOwnerField: Locator = {
	...customerField,
	description:
		"The invoice's customer. BillaBear lists invoices only by customer, so this saves a long search.",
	optional: true,
};

export async function chosenOwnerId(input: Input): Promise<string | null> {
	return input.has(invoiceOwnerField.name) ? await input.id(invoiceOwnerField) : null;
}
