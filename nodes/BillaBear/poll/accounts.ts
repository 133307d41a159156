// Reads the lists that BillaBear keeps for one customer.
import { pathSegment } from '../../common/api/address';
import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import type { Fields } from '../../common/data/fields';
import { getList } from '../api/client';
import { judgeInvoices, type Verdict } from '../api/owed';
import { readList } from '../api/paging';

/** A customer who has been deleted has an empty list. */
export async function listOf(
	access: Access,
	customerId: string,
	list: 'invoices' | 'subscription',
): Promise<Fields[]> {
	return await getList(access, `/customer/${pathSegment(customerId)}/${list}`).catch((error) => {
		if (error instanceof ApiError && error.kind === 'notFound') return [];
		throw error;
	});
}

/** Decides which of the customer's invoices are owed. That takes two more requests. */
export async function verdictsOn(
	access: Access,
	customerId: string,
	invoices: Fields[],
): Promise<Verdict[]> {
	if (invoices.length === 0) return [];
	const [subscriptions, payments] = await Promise.all([
		listOf(access, customerId, 'subscription'),
		readList(access, `/customer/${pathSegment(customerId)}/payment`),
	]);
	return judgeInvoices({ invoices, subscriptions, payments: payments.records }, Date.now());
}
