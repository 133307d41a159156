import type { List, Resource } from '../../common/action/operation';
import type { ActionRecord } from '../../common/action/record';
import { Fields } from '../../common/data/fields';
import { part } from '../../common/item/summary';
import type { Facts } from '../../common/item/types';
import { readTemplate } from '../api/records';
import { price } from '../api/words';
import { wholeTable } from './shared/rows';
import { show } from './shared/show';

const NONE = new Fields(null);

/** In 0.9 a product has its price. In 0.11 it has tiers, and each of those has `terms`. */
export function planOf(template: Fields, tier = NONE, terms?: Fields): ActionRecord {
	function read(row: Fields): Facts {
		const facts = readTemplate(row, terms);
		const own = { tier: tier.text('name'), paymentStructureId: terms?.id('id') ?? null };
		return { ...facts, details: { ...facts.details, ...own, published: row.flag('published') } };
	}
	return show(
		{
			read,
			summary: (parts) =>
				`Plan${part(' ', parts.subscription.planName)}${part(' (', parts.details.tier, ')')}${price(parts)}`,
		},
		template,
	);
}

function pricesOf(template: Fields, tiers: Fields[]): ActionRecord[] {
	const prices = tiers
		.filter((tier) => tier.id('service_template_id') === template.id('id'))
		.flatMap((tier) =>
			tier
				.at('references')
				.list('payment_structure_templates')
				.map((terms) => planOf(template, tier, terms)),
		);
	return prices.length > 0 ? prices : [planOf(template)];
}

const getAll: List = {
	kind: 'list',
	name: 'getAll',
	label: 'Get Many',
	action: 'Get many plans',
	description:
		'List the products with their prices. Servicebot 0.11 gives one item for each price of each tier.',
	fields: [],
	filters: [],
	async list({ access }) {
		const templates = await wholeTable(access, 'service-templates');
		const hasTiers = templates.some((template) => template.at('references').has('tiers'));
		const tiers = hasTiers ? await wholeTable(access, 'tiers') : [];
		return templates.flatMap((template) => pricesOf(template, tiers));
	},
};

export const planResource: Resource = { name: 'plan', label: 'Plan', operations: [getAll] };
