const { refuse } = require('../routing');
const { SERVER_ERROR } = require('../server');

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const BLANK = 'This value should not be blank.';

/** An id that is no UUID fails in the database, before anything can be "not found". */
function find(table, id) {
	const record = table.get(String(id).toLowerCase());
	return record ?? refuse(UUID.test(id) ? { status: 404, body: [] } : SERVER_ERROR);
}

/** Rules give the text of a fault, or nothing. Only `required` minds a missing value. */
const required = (value) => [undefined, null, '', false].includes(value) && BLANK;
const unlessAbsent = (rule) => (value) => value !== undefined && value !== null && rule(value);
const oneOf = (...choices) =>
	unlessAbsent(
		(value) => !choices.includes(value) && 'The value you selected is not a valid choice.',
	);
const positive = unlessAbsent((value) =>
	Number.isInteger(value) ? value <= 0 && 'This value should be positive.' : refuse(SERVER_ERROR),
);
const email = unlessAbsent(
	(value) => !/^[^@\s]+@[^@\s]+\.\w+$/.test(value) && 'This value is not a valid email address.',
);
const known = (table) => unlessAbsent((id) => !table.get(id) && 'This value does not exist.');

/** The body of a request, if it keeps the rules. A body that is no JSON object gives a 500. */
function validBody({ json }, rules, besides = {}) {
	if (typeof json !== 'object' || json === null) refuse(SERVER_ERROR);
	const faults = Object.entries(rules)
		.map(([field, checks]) => [field, checks.map((check) => check(json[field])).find(Boolean)])
		.filter(([, fault]) => fault);
	if (faults.length === 0) return json;
	return refuse({ status: 400, body: { ...besides, errors: Object.fromEntries(faults) } });
}

module.exports = { UUID, email, find, known, oneOf, positive, required, validBody };
