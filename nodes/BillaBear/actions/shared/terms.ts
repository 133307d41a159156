// The plan, the price and the seats, as several operations ask for them.
import type { INodeProperties } from 'n8n-workflow';

import type { Input } from '../../../common/action/input';
import type { Step } from '../../../common/action/operation';
import type { Fields } from '../../../common/data/fields';
import { planField, priceField } from './locators';
import { getPlan, priceOf } from './plans';

export const seatsField: INodeProperties = {
	displayName: 'Seats',
	name: 'seats',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 1,
	description: 'The number of seats in all',
};

export function seatsOf(input: Input): number {
	return input.has('additionalFields.seats') ? input.count('additionalFields.seats') : 1;
}

export async function chosenPriceId(input: Input): Promise<string | null> {
	return input.has(priceField.name) ? await input.id(priceField) : null;
}

export async function chosenPlan({
	input,
	access,
}: Step): Promise<{ plan: Fields; price: Fields }> {
	const planId = await input.id(planField);
	const priceId = await chosenPriceId(input);
	const plan = await getPlan(access, planId);
	return { plan, price: priceOf(plan, priceId) };
}
