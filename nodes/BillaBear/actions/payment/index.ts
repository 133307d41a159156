import { newestFirst } from '../../../common/action/choices';
import type { List, Read, Resource } from '../../../common/action/operation';
import { getPayment } from '../../api/payment';
import { customersIn } from '../shared/emails';
import { customerField, paymentField } from '../shared/locators';
import { idOf, listRecords } from '../shared/reads';
import { showPayment } from '../shared/show';
import { refund } from './refund';

const getOne: Read = {
	kind: 'read',
	name: 'get',
	label: 'Get',
	action: 'Get a payment',
	description: 'Get one payment, with its customer and its status.',
	fields: [paymentField],
	read: async ({ input, access }) =>
		showPayment(await getPayment(access, await input.id(paymentField))),
};

const getAll: List = {
	kind: 'list',
	name: 'getAll',
	label: 'Get Many',
	action: 'Get many payments',
	description:
		'List payments. BillaBear cannot sort by time, so use the filter From to get the latest.',
	fields: [],
	filters: [customerField, 'email', 'dates'],
	async list({ access }, query) {
		const owners = await customersIn(access, query);
		const paths = owners?.map((owner) => `/customer/${idOf(owner)}/payment`) ?? ['/payment'];
		const lists = paths.map((path) => listRecords(access, path, query, showPayment));
		return newestFirst((await Promise.all(lists)).flat());
	},
};

export const paymentResource: Resource = {
	name: 'payment',
	label: 'Payment',
	operations: [getOne, getAll, refund],
};
