// For tests that plant a value in a body, and look for it in the item.
const { providers } = require('../../dev/bodies');

const CANARY = 'planted-canary';
const triggerOf = (id) => providers.find((provider) => provider.id === id).trigger;
const property = (fields) => ({
	id: 1,
	name: 'plain',
	type: 'text',
	data: { value: CANARY },
	...fields,
});
const REQUEST = 'event_data.request';
const REFERENCES = 'event_data.instance.references';

module.exports = { CANARY, REFERENCES, REQUEST, property, triggerOf };
