// Prints the item of every sample, less what changes from one run to the next.
const { bytesOf, toItem } = require('../../../dev/pipeline');
const { providers, stable } = require('../../../dev/bodies');

const options = { currency: 'idr', timezone: 'Europe/Lisbon' };
const items = providers.flatMap((provider) =>
	[...provider.events.keys()].map((event) =>
		stable(toItem(provider, bytesOf(provider.sample(event)), options)),
	),
);
console.log(JSON.stringify(items));
