import type { Actions } from '../../common/action/operation';
import { provider } from '../provider';
import { customerResource } from './customer';
import { invoiceResource } from './invoice';
import { planResource } from './plan';
import { revenue } from './revenue';
import { samples } from './samples';
import { subscriptionResource } from './subscription';

export const actions: Actions = {
	...provider,
	resources: [customerResource, subscriptionResource, invoiceResource, planResource, revenue],
	samples,
};
