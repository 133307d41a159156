const { createFaults } = require('./faults');
const { createSpell, rollingLimit } = require('./limit');

const UPSERT = '/contacts/v1/contact/createOrUpdate/email/';
const BUILT_IN = ['firstname', 'lastname', 'lifecyclestage', 'message'];
const CUSTOM = ['billing_plan', 'billing_standing', 'billing_monthly_value', 'billing_currency'];
const RATE_LIMIT = {
	status: 'error',
	message: 'You have reached your ten_secondly_rolling limit.',
	errorType: 'RATE_LIMIT',
	policyName: 'TEN_SECONDLY_ROLLING',
};

function invalid(name, error, message) {
	const validationResults = [{ isValid: false, message, error, name }];
	const body = { status: 'error', message: 'Property values were not valid', validationResults };
	return { status: 400, body };
}

/**
 * An account whose app may make 100 requests in 10 seconds. It has the custom properties that the
 * ready workflow's note asks for.
 */
function createHubSpot(speed = 1) {
	const { refuseFor, secondsLeft } = createSpell();
	const admits = rollingLimit(100, 10_000 / speed);
	const emails = [];
	const hubspot = {
		writes: [],
		refusals: 0,
		properties: new Set([...BUILT_IN, ...CUSTOM]),
		refuseFor,
		answer,
		...createFaults(),
	};

	function answer({ method, path, json }) {
		if (secondsLeft() > 0 || !admits()) {
			hubspot.refusals++;
			return { status: 429, body: RATE_LIMIT };
		}
		if (method === 'GET') return { body: [] };
		if (hubspot.faults.length > 0) return hubspot.faults.shift();
		if (!path.startsWith(UPSERT)) return { status: 404, body: { status: 'error' } };
		const email = path.slice(UPSERT.length);
		if (!/^[^@]+@[^@]+\.[a-z]{2,}$/i.test(email)) {
			return invalid('email', 'INVALID_EMAIL', `Email address ${email} is invalid`);
		}

		const properties = json.properties.map(({ property, value }) => [property, value]);
		const [unknown] = properties.find(([name]) => !hubspot.properties.has(name)) ?? [];
		if (unknown) {
			return invalid(unknown, 'PROPERTY_DOESNT_EXIST', `Property "${unknown}" does not exist`);
		}
		hubspot.writes.push({ email, ...Object.fromEntries(properties) });
		const isNew = !emails.includes(email);
		if (isNew) emails.push(email);
		return { body: { vid: emails.indexOf(email) + 1, isNew } };
	}

	return hubspot;
}

module.exports = { createHubSpot };
