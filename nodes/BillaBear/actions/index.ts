import type { Actions, List } from '../../common/action/operation';
import { provider } from '../provider';
import { checkoutResource } from './checkout';
import { customerResource } from './customer';
import { invoiceResource } from './invoice';
import { paymentResource } from './payment';
import { revenue } from './revenue';
import { samples } from './samples';
import { listRecords } from './shared/reads';
import { showPlan } from './shared/show';
import { subscriptionResource } from './subscription';
import { usageResource } from './usage';

const getPlans: List = {
	kind: 'list',
	name: 'getAll',
	label: 'Get Many',
	action: 'Get many plans',
	description: 'List plans, with their prices in details.prices.',
	fields: [],
	filters: [],
	list: ({ access }, query) => listRecords(access, '/subscription/plans', query, showPlan),
};

export const actions: Actions = {
	...provider,
	samples,
	resources: [
		customerResource,
		subscriptionResource,
		paymentResource,
		invoiceResource,
		{ name: 'plan', label: 'Plan', operations: [getPlans] },
		usageResource,
		checkoutResource,
		revenue,
	],
};
