const EPOCHS = ['subscribed_at', 'trial_end', 'date', 'next_attempt', 'period_start', 'period_end'];
const TIER_TEMPLATE = ['id', 'category_id', 'created_by', 'name', 'published'];

const times = ({ created_at, updated_at }) => ({ created_at, updated_at });

const property = (parent) => ({
	id: parent.id,
	name: 'database-login',
	type: 'secure-string',
	data: { value: 'example-db-login' },
	config: null,
	prop_class: null,
	prop_label: 'Database Login',
	prop_description: null,
	parent_id: parent.id,
	private: false,
	prompt_user: true,
	required: false,
	...times(parent),
});

const fund = (user) => ({
	id: user.id,
	user_id: user.id,
	flagged: false,
	source: {
		id: 'tok_Example',
		card: {
			id: 'card_Example',
			name: null,
			brand: 'Visa',
			last4: '9931',
			object: 'card',
			country: 'US',
			funding: 'credit',
			exp_year: 2031,
			exp_month: 8,
			address_zip: '00000',
			fingerprint: 'example-fingerprint',
		},
		type: 'card',
		used: false,
		object: 'token',
		created: 1777889553,
		livemode: false,
		client_ip: '192.0.2.10',
	},
	...times(user),
});

/** Rows as the API sends them, secrets included. */
function createShapes({ hasTiers, records }) {
	/** 0.9 sends its bigint columns as texts. */
	function columns(row) {
		const sent = { ...row, own: undefined };
		if (hasTiers) return sent;
		for (const key of EPOCHS) if (typeof sent[key] === 'number') sent[key] = String(sent[key]);
		return sent;
	}

	const google = hasTiers && { google_user_id: null, google_refresh_token: 'example-google-token' };
	const userWithHash = (row) => ({ ...columns(row), ...google });
	const bareUser = (row) => ({ ...userWithHash(row), password: undefined });
	const referencedUser = (row, inList) => (inList && !hasTiers ? userWithHash(row) : bareUser(row));

	const user = (row) => ({
		...bareUser(row),
		references: {
			user_roles: [{ id: row.role_id, role_name: row.own.role, ...times(row) }],
			funds: row.own.card ? [fund(row)] : [],
			...(hasTiers && {
				service_instances: row.own.subscriptions.map(bareSubscription),
				service_instance_seats: [],
			}),
		},
	});

	const bareTemplate = (row) =>
		hasTiers
			? { ...Object.fromEntries(TIER_TEMPLATE.map((key) => [key, row[key]])), ...times(row) }
			: columns(row);
	const structure = ({ id, price }, plan) => ({ id, tier_id: id, ...price, ...times(plan) });
	const bareTier = ({ id, name }, plan) => ({
		id,
		name,
		features: ['One site'],
		service_template_id: plan.id,
		...times(plan),
	});
	const tier = (level, plan) => ({
		...bareTier(level, plan),
		references: { payment_structure_templates: [structure(level, plan)] },
	});

	const template = (row, inList) => ({
		...bareTemplate(row),
		references: {
			service_template_properties: [property(row)],
			service_categories: [
				{ id: 1, name: 'Uncategorized', description: 'Services', ...times(row) },
			],
			users: [referencedUser(records.users.get(row.created_by), inList)],
			...(hasTiers && { tiers: row.own.tiers.map((level) => bareTier(level, row)) }),
		},
	});

	const bareSubscription = (row) => ({
		...columns(row),
		...(hasTiers && { payment_structure_template_id: row.own.tier.id }),
	});

	const subscription = (row, inList) => ({
		...bareSubscription(row),
		references: {
			service_instance_properties: [property(row)],
			service_instance_messages: [],
			service_instance_cancellations: [],
			charge_items: row.own.charges.map(columns),
			users: [referencedUser(row.own.customer, inList)],
			...(hasTiers && {
				service_templates: [bareTemplate(row.own.plan)],
				service_instance_seats: [],
				payment_structure_templates: [structure(row.own.tier, row.own.plan)],
			}),
		},
	});

	return {
		columns,
		userWithHash,
		user,
		bareTemplate,
		template,
		structure,
		tier,
		bareSubscription,
		subscription,
	};
}

module.exports = { createShapes, times };
