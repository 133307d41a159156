import type { List, Read, Resource } from '../../../common/action/operation';
import type { Status } from '../../../common/item/types';
import { STATUSES } from '../../api/subscriptions';
import { customersIn } from '../shared/emails';
import { customerField, subscriptionField } from '../shared/locators';
import { getSubscription, listRecords, subscriptionsOf } from '../shared/reads';
import { showSubscription } from '../shared/show';
import { cancel } from './cancel';
import { changePlan } from './changePlan';
import { convertTrial } from './convertTrial';
import { setSeats } from './setSeats';
import { start } from './start';
import { startTrial } from './startTrial';

const getOne: Read = {
	kind: 'read',
	name: 'get',
	label: 'Get',
	action: 'Get a subscription',
	description: 'Get one subscription. BillaBear does not tell whose it is.',
	fields: [subscriptionField],
	read: async ({ input, access }) =>
		showSubscription(await getSubscription(access, await input.id(subscriptionField))),
};

/**
 * BillaBear's filter takes one of its own statuses. It cannot serve a shared status that stands for
 * two of them, nor `cancelled`, as a subscription stays `pending_cancel` there after its end.
 */
function statusSearch(status: Status | null): Record<string, string> {
	const [own, another] = [...STATUSES].filter(([, shared]) => shared === status);
	return own && !another && status !== 'cancelled' ? { status: own[0] } : {};
}

const getAll: List = {
	kind: 'list',
	name: 'getAll',
	label: 'Get Many',
	action: 'Get many subscriptions',
	description:
		'List subscriptions. They name their customer only under the filter Customer or Email.',
	fields: [],
	filters: [customerField, 'email', 'status'],
	statuses: [...new Set(STATUSES.values())],
	async list({ access }, query) {
		const owners = await customersIn(access, query);
		if (owners === null) {
			return await listRecords(
				access,
				'/subscription',
				query,
				showSubscription,
				statusSearch(query.status),
			);
		}
		const lists = owners.map(async (owner) =>
			(await subscriptionsOf(access, owner)).map((record) => showSubscription(record, owner)),
		);
		return (await Promise.all(lists)).flat();
	},
};

export const subscriptionResource: Resource = {
	name: 'subscription',
	label: 'Subscription',
	operations: [getOne, getAll, start, startTrial, convertTrial, changePlan, setSeats, cancel],
};
