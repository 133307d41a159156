const Ajv = require('ajv');
const schema = require('../../item.schema.json');

const ajv = new Ajv({ allowUnionTypes: true });
const validate = ajv.compile(schema);

/** Throws unless the item fits the schema, with its keys in the schema's order. */
function checkItem(item) {
	if (!validate(item))
		throw new Error(`${ajv.errorsText(validate.errors)}: ${JSON.stringify(item)}`);
	for (const [part, { required }] of [
		[item, schema],
		...['customer', 'subscription', 'amount'].map((key) => [item[key], schema.properties[key]]),
	]) {
		if (Object.keys(part).join() !== required.join())
			throw new Error(`Keys out of order: ${Object.keys(part)}`);
	}
	return item;
}

/** Checks what a trigger with these parameters put out, unless it was asked for another shape. */
function checkOutput(items, { output = 'normalized' } = {}) {
	return output === 'normalized' ? items.map(checkItem) : items;
}

module.exports = { checkItem, checkOutput };
