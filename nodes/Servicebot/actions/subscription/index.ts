import type { List, Read, Resource } from '../../../common/action/operation';
import { customerField, subscriptionField } from '../shared/locators';
import { instanceRow, rowsWhere, take, wholeTable } from '../shared/rows';
import { showSubscription } from '../shared/show';
import { addCharge } from './addCharge';
import { approve } from './approve';
import { cancel } from './cancel';
import { reactivate } from './reactivate';

const get: Read = {
	kind: 'read',
	name: 'get',
	label: 'Get',
	action: 'Get a subscription',
	description: 'Get one subscription or order, with its price and its customer.',
	fields: [subscriptionField],
	read: async ({ input, access }) =>
		showSubscription(await instanceRow(access, await input.id(subscriptionField))),
};

const getAll: List = {
	kind: 'list',
	name: 'getAll',
	label: 'Get Many',
	action: 'Get many subscriptions',
	description: 'List subscriptions and orders, oldest first.',
	fields: [],
	filters: [customerField, 'email', 'status'],
	statuses: ['pending', 'trialing', 'active', 'cancelling', 'cancelled'],
	async list({ access }, query) {
		const rows = await (query.customerId
			? rowsWhere(access, 'service-instances', ['user_id', query.customerId])
			: wholeTable(access, 'service-instances'));
		return take(rows, showSubscription, query);
	},
};

export const subscriptionResource: Resource = {
	name: 'subscription',
	label: 'Subscription',
	operations: [get, getAll, approve, cancel, reactivate, addCharge],
};
