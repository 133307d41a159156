// @ts-check
// The pack's samples have ids that no record can have, and nothing is ever sent for them. Tests of
// real deliveries need the same bodies with ids of the product's own form.
const { sampleHex, sampleId } = require('../dist/nodes/common/data/sample');

/** @type {Record<string, Record<string, string | number>>} */
const REAL_IDS = {
	billabear: {
		customer: '7c1e5b90-42d6-4f38-a1b7-93e0c6d84f25',
		payment: '52f8c6a1-d907-4e4b-b3c5-7a16e80d29f4',
		subscription: 'e4a09d37-6b15-48c2-8f7e-20b5d1c9a683',
		plan: 'a93f2e68-1c70-45db-86a4-5d8b07e1c3f9',
		card: '0b7d43e9-85a2-4c61-9e08-f6c31a57d2b4',
	},
	servicebot: {
		customer: 64,
		subscription: 128,
		plan: 5,
		price: 9,
		seat: 22,
		'stripe-customer': 'cus_Example64',
		'stripe-subscription': 'sub_Example128',
		'stripe-plan': 'Managed-Wiki-ID128',
	},
	upzelo: {
		customer: 'cus_Example81',
		subscription: 'sub_Example81',
		price: 'price_ExampleLite',
		coupon: 'stay-with-us',
		'free-period': 'month-on-us',
		'upzelo-customer': 'upz_cus_example81',
		'upzelo-subscription': 'upz_sub_example81',
	},
	jerasoft: {
		customer: 214,
		account: 587,
		subscription: 906,
		plan: 31,
		charge: 48112,
		payment: 48113,
		message: '5140',
		import: 733,
		'rate-table': 18,
	},
	cask: {
		customer: '0x52f1c07a9d3be6480c17f5a2d94e8b6031c7ad59',
		provider: '0x8e40b7d215c96fa3370d1be85c2a94f6e07d13cb',
		subscription: '0x6d19f4b08c27e5a3917dc0f86b42a5e1d03c98f7254be6a10d8f3c7592e4b60a',
		reference: `0x${Buffer.from('member-2207').toString('hex').padEnd(64, '0')}`,
		transaction: '0xb47e02d9c6153af8e0d47b92a6c8153f70e9d2b48a61c5f3097de4a28b6f1c50',
	},
};

/**
 * A copy of a provider's sample body in which every id and email looks real.
 * @param {string} provider
 * @param {object} sample
 */
function withRealIds(provider, sample) {
	const pairs = Object.entries(REAL_IDS[provider] ?? {});
	return JSON.parse(JSON.stringify(sample), (_key, value) => {
		if (typeof value !== 'string') return value;
		const whole = pairs.find(([kind]) =>
			[sampleId(kind), sampleHex(kind, 20), sampleHex(kind, 32)].includes(value),
		);
		if (whole) return whole[1];
		return pairs
			.reduce((text, [kind, id]) => text.replace(sampleId(kind), String(id)), value)
			.replace('@n8n-sample.invalid', '@example.com');
	});
}

module.exports = { withRealIds };
